// From FILE and the options that go with it to a problem.
import { models, suggest, type Problem } from '@proxloop/all';
import { readProblem, type Format, type LoadedProblem, type ReadOptions } from '@proxloop/io';
import { InputError, isProxloopError } from '@proxloop/linalg';
import { parseAssignment, parseLimits } from './assignments.js';
import { readSource } from './files.js';
import type { InputFlags } from './flags.js';
import { tell, type Host } from './host.js';

export interface LoadedInput extends LoadedProblem {
  file: string;
}

const FORMAT_NAMES: Record<Format, string> = {
  json: 'a problem file',
  mps: 'an MPS file',
  libsvm: 'a LIBSVM file',
  table: 'a table',
  png: 'a picture',
  qaplib: 'a QAPLIB file',
  sdpa: 'an SDPA file',
};

const FORMAT_FLAGS: readonly (readonly [keyof InputFlags, string, Format])[] = [
  ['relax', '--relax', 'mps'],
  ['target', '--target', 'table'],
  ['drop', '--drop', 'table'],
  ['encode', '--encode', 'table'],
  ['dropMissing', '--drop-missing', 'table'],
  ['header', '--header', 'table'],
  ['delimiter', '--delimiter', 'table'],
  ['decimal', '--decimal', 'table'],
];

export function readOptionsOf(flags: InputFlags): ReadOptions {
  return { limits: parseLimits(flags.limit) };
}

/** Standard input can be read only once. */
export function checkStandardInput(names: readonly (string | undefined)[]): void {
  if (names.filter((name) => name === '-').length > 1) {
    throw new InputError('-', 'only one of the files can be standard input');
  }
}

export async function loadInput(name: string, flags: InputFlags, host: Host): Promise<LoadedInput> {
  const options = readOptionsOf(flags);
  const { file, bytes } = await readSource(name, host);
  const decimal = flags.decimal && (flags.decimal === 'comma' ? ',' : '.');
  const loaded = readProblem(bytes, { ...flags, ...options, decimal, file });
  // An option that did nothing would leave the user believing that it had.
  for (const [key, flag, format] of FORMAT_FLAGS) {
    if (flags[key] !== undefined && format !== loaded.format) {
      const found = FORMAT_NAMES[loaded.format];
      throw new InputError(flag, `it is for ${FORMAT_NAMES[format]}, but ${file} is ${found}`);
    }
  }
  return { ...loaded, file };
}

function argumentsOf({ model, data }: LoadedInput, flags: InputFlags): Record<string, unknown> {
  const known = Object.keys(models[model].fields);
  const merged = { ...data };
  const assign = (flag: string, name: string, value: unknown) => {
    if (!known.includes(name)) {
      const fault = `the model '${model}' has no argument '${name}'. ${suggest(name, known)}`;
      throw new InputError(flag, fault);
    }
    merged[name] = value;
  };
  for (const assignment of flags.arg ?? []) {
    const { name, value } = parseAssignment('--arg', assignment);
    assign('--arg', name, value);
  }
  if (flags.lambda !== undefined) {
    assign('--lambda', 'lambda', flags.lambda);
  }
  return merged;
}

/** Builds the model, and then tells the user what was assumed about the file. */
export function buildProblem(
  input: LoadedInput,
  flags: InputFlags,
  host: Host,
): { problem: Problem; data: object; lambda?: number } {
  const model = models[input.model];
  const data = argumentsOf(input, flags);
  if (flags.lambdaRatio !== undefined && model.largestLambda === undefined) {
    const fault = `the model '${input.model}' has no smallest lambda whose solution is zero`;
    throw new InputError('--lambda-ratio', fault);
  }
  let problem: Problem;
  try {
    if (flags.lambdaRatio !== undefined && model.largestLambda !== undefined) {
      data.lambda = flags.lambdaRatio * model.largestLambda(data);
    }
    problem = model.build(data);
  } catch (error) {
    // A model names the argument at fault, but cannot know the file.
    throw isProxloopError(error) ? new InputError(input.file, error.message) : error;
  }
  input.notices.forEach((notice) => tell(host, 'note', `${input.file}: ${notice}`));
  if (input.format !== 'json' && 'lambda' in model.fields && data.lambda === undefined) {
    const ratio = model.largestLambda ? ' and --lambda-ratio' : '';
    tell(host, 'note', `no lambda was given; see --lambda${ratio}`);
  }
  return { problem, data, lambda: typeof data.lambda === 'number' ? data.lambda : undefined };
}
