// `npm run bench -- qp FOLDER`: its options, its progress and the files that it writes.
import { mkdirSync, mkdtempSync, renameSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';
import { createSolver, InputError } from 'proxloop';
import { figure } from '../table.mjs';
import { compare } from './compare.mjs';
import { listProblems } from './folder.mjs';
import { NPM_SOLVERS, npmSolver, outsideSolver } from './processes.mjs';
import { drawProfile } from './profile.mjs';
import { formatRecords, recallFrom } from './records.mjs';
import { formatSummary, summarise } from './summary.mjs';

const LONGEST_TIME_LIMIT = 86_400;

const toList = (text) => text.split(',').filter((name) => name !== '');
const append = (text, earlier = []) => [...earlier, text];

function toSeconds(text) {
  if (!(Number(text) > 0 && Number(text) <= LONGEST_TIME_LIMIT)) {
    throw new InvalidArgumentError(`Expected seconds, above 0 and at most ${LONGEST_TIME_LIMIT}.`);
  }
  return Number(text);
}

function checkChoice(flag, name, choices) {
  if (!choices.includes(name)) {
    throw new InputError(flag, `expected one of ${choices.join(', ')}, got '${name}'`);
  }
}

function chooseSolvers(options) {
  options.solvers.forEach((name) => checkChoice('--solvers', name, NPM_SOLVERS));
  if (options.preset !== undefined) {
    // A misspelt preset is refused here once, and not by the child on every problem.
    createSolver({ preset: options.preset });
  }
  const inside = NPM_SOLVERS.filter((name) => options.solvers.includes(name));
  const outside = (options.peer ?? []).map((argument) => outsideSolver(argument, options));
  const solvers = [...inside.map((name) => npmSolver(name, options)), ...outside];
  const names = solvers.map(({ name }) => name);
  if (names.length === 0) {
    throw new InputError('--solvers', 'expected at least one solver or --peer');
  }
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) {
    throw new InputError('--peer', `two solvers are named '${repeated}'`);
  }
  const reference = options.reference ?? outside[0]?.name ?? names[1] ?? names[0];
  checkChoice('--reference', reference, names);
  return { solvers, reference };
}

function progressLine(records) {
  const cells = records.map(({ solver, outcome, status, warmSeconds, iterations, reused }) => {
    const success = `${figure(1000 * warmSeconds)} ms, ${iterations ?? '?'} it`;
    const failure = outcome === 'wrong' ? `WRONG (${status})` : status;
    return `${solver} ${outcome === 'solved' ? success : failure}${reused ? ', reused' : ''}`;
  });
  return [records[0].problem.padEnd(10), ...cells.map((cell) => cell.padEnd(30))].join(' ').trim();
}

function writeWhole(path, content) {
  writeFileSync(`${path}.partial`, content);
  renameSync(`${path}.partial`, path);
}

async function run(folder, options) {
  const { solvers, reference } = chooseSolvers(options);
  const problems = listProblems(folder, { wanted: options.problems, skipped: options.skip });
  const recall = options.reuse === undefined ? undefined : recallFrom(options.reuse);
  const output = options.output ?? mkdtempSync(join(tmpdir(), 'proxloop-bench-'));
  mkdirSync(output, { recursive: true });
  const table = join(output, 'results.csv');
  if (options.reuse !== undefined && resolve(options.reuse) === resolve(table)) {
    throw new InputError('--output', `would overwrite '${options.reuse}', which --reuse reads`);
  }
  const finished = [];
  for await (const records of compare(problems, solvers, { ...options, recall })) {
    finished.push(records);
    console.error(progressLine(records));
    // Written as the run goes, so that an interruption loses one problem.
    writeWhole(table, formatRecords(finished.flat()));
  }
  const picture = join(output, 'profile.svg');
  writeWhole(picture, drawProfile(finished, basename(resolve(folder))));
  console.log(`\n${formatSummary(summarise(finished, reference))}`);
  const unknown = problems.filter(({ optimum }) => optimum === undefined).length;
  if (options.expect === 'solved' && unknown > 0) {
    console.log(
      `Problems with no optimum in optimal.csv, judged by feasibility alone: ${unknown}\n`,
    );
  }
  console.log(`Wrote ${table} and ${picture}`);
}

export function qpCommand(command) {
  const expect = new Option('--expect <status>', 'the verdict that counts as solving a problem');
  command
    .description('A folder of QPs or LPs, beside other solvers')
    .argument('<folder>', 'MPS or QPS files, gzipped or not, and optimal.csv if there is one')
    .option('--solvers <names>', 'the npm solvers to run, with commas', toList, NPM_SOLVERS)
    .option(
      '--peer <name=command>',
      'an outside solver, given {file} or {data}; repeatable',
      append,
    )
    .option('--reference <name>', 'whose time marks a problem as slow (default: the first --peer)')
    .option('--preset <name>', "proxloop's preset (default: its own choice)")
    .option('--problems <names>', 'only these, with commas; * stands for any text', toList)
    .option('--skip <names>', 'all but these', toList)
    .option('--warm-only', 'measure neither cold times nor memory')
    .option('--time-limit <seconds>', 'for one solve', toSeconds, 60)
    .option('--reuse <csv>', "take the peers' solves of over a second from an earlier results.csv")
    .addOption(expect.choices(['solved', 'infeasible', 'unbounded']).default('solved'))
    .option('--output <folder>', 'for results.csv and profile.svg (default: a temporary one)')
    .addHelpText('after', '\ndocs/performance.md gives the method and the protocol for peers.')
    .action(run);
}
