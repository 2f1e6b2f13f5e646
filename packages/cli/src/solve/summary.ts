// A result as a few lines for a person.
import { models } from '@proxloop/all';
import type { SavedResult } from '@proxloop/io';

const SHOWN_ENTRIES = 20;

const rounded = (value: number, digits: number) => String(Number(value.toPrecision(digits)));

function nameOf(choice: SavedResult['config']['outer']): string | undefined {
  return typeof choice === 'string' ? choice : choice?.use;
}

function describeMethod({ preset, config }: SavedResult): string {
  const parts = [config.outer, config.inner].map(nameOf).filter(Boolean).join(' with ');
  return preset === undefined ? parts : `${preset} (${parts})`;
}

/** All of a short point; of a long one, its first entries that are not zero. */
function pointLines({ x, names }: SavedResult): string[] {
  const nonzero = [...x.keys()].filter((index) => x[index] !== 0);
  const isShort = x.length <= SHOWN_ENTRIES;
  const shown = isShort ? [...x.keys()] : nonzero.slice(0, SHOWN_ENTRIES);
  const labels = shown.map((index) => names?.x?.[index]?.replace(/\s+/g, ' ') ?? `x[${index}]`);
  const width = Math.max(...labels.map((label) => label.length));
  const lines = shown.map((index, k) => `  ${labels[k].padEnd(width)}  ${rounded(x[index], 8)}`);
  const hidden = nonzero.length - shown.length;
  return hidden > 0 ? [...lines, `  and ${hidden} more; --json and --output give them all`] : lines;
}

export function formatSummary(result: SavedResult): string {
  const { status, message, model, lambda, sense, x, iterations, seconds } = result;
  // With a proof that there is no solution, the last point and its figures would only mislead.
  const hasPoint = status !== 'infeasible' && status !== 'unbounded';
  const listsPoint = hasPoint && models[model ?? '']?.pictureOf === undefined;
  const residuals = Object.entries<number | undefined>({ ...result.residuals }).flatMap(
    ([name, value]) => (value === undefined ? [] : `${name} ${value.toExponential(1)}`),
  );
  const nonzeros = x.reduce((total, entry) => total + Number(entry !== 0), 0);
  const rows: [string, string | false | undefined][] = [
    ['status', status === 'solved' ? status : `${status}: ${message}`],
    [
      'objective',
      hasPoint && rounded(result.objective, 10) + (sense === 'maximize' ? ' (maximised)' : ''),
    ],
    ['residuals', hasPoint && residuals.join(', ')],
    ['model', lambda === undefined ? model : `${model}, lambda ${rounded(lambda, 8)}`],
    ['method', describeMethod(result)],
    ['iterations', `${iterations.outer} outer, ${iterations.inner} inner`],
    [
      'seconds',
      seconds && `${seconds.read.toFixed(3)} to read, ${seconds.solve.toFixed(3)} to solve`,
    ],
    ['x', listsPoint && `${nonzeros} of ${x.length} entries are not zero`],
  ];
  const lines = rows.flatMap(([title, text]) => (text ? `${title.padEnd(12)}${text}` : []));
  return `${[...lines, ...(listsPoint ? pointLines(result) : [])].join('\n')}\n`;
}
