// What the harness and every solver agree on: the data file, the repetition rule and the answer.
import { readFileSync, writeFileSync } from 'node:fs';

/** A solve that takes longer is not repeated. */
export const LONG_SOLVE_SECONDS = 1;
const REPEAT_SECONDS = 0.1;

const VECTORS = ['q', 'xLower', 'xUpper', 'lower', 'upper'];
const NO_ENTRIES = { rows: [], columns: [], values: [] };

/** Writes the arguments of `qp` as one run of doubles, so that a solver needs no MPS reader. */
export function writeData(path, data) {
  const { P = NO_ENTRIES, A, q, lower, constant } = data;
  const pieces = [
    [q.length, lower.length, P.values.length, A.values.length, constant],
    ...VECTORS.map((name) => data[name]),
    ...[P, A].flatMap(({ rows, columns, values }) => [rows, columns, values]),
  ];
  const toBytes = (piece) => new Uint8Array(Float64Array.from(piece).buffer);
  writeFileSync(path, Buffer.concat(pieces.map(toBytes)));
}

export function readData(path) {
  const { buffer, byteOffset, length } = readFileSync(path);
  const numbers = new Float64Array(buffer, byteOffset, length / Float64Array.BYTES_PER_ELEMENT);
  let position = 0;
  const take = (count) => numbers.subarray(position, (position += count));
  const takeMatrix = (shape, count) => ({
    shape,
    rows: new Int32Array(take(count)),
    columns: new Int32Array(take(count)),
    values: take(count),
  });
  const [columns, rows, entriesOfP, entriesOfA, constant] = take(5);
  const lengthOf = (name) => (name === 'lower' || name === 'upper' ? rows : columns);
  const vectors = Object.fromEntries(VECTORS.map((name) => [name, take(lengthOf(name))]));
  const P = takeMatrix([columns, columns], entriesOfP);
  const A = takeMatrix([rows, columns], entriesOfA);
  return { ...vectors, constant, A, ...(entriesOfP > 0 && { P }) };
}

export function timeOnce(solve) {
  const start = performance.now();
  const answer = solve();
  return { answer, seconds: (performance.now() - start) / 1000 };
}

/** The repetition rule: the last answer, and the least time. */
export function timeRepeatedly(solve) {
  let latest = timeOnce(solve);
  let least = latest.seconds;
  let spent = 0;
  while (least <= LONG_SOLVE_SECONDS && spent < REPEAT_SECONDS) {
    latest = timeOnce(solve);
    least = Math.min(least, latest.seconds);
    spent += latest.seconds;
  }
  return { answer: latest.answer, seconds: least };
}

/** An outside solver's answer, which is the last line that it printed. */
export function parseAnswer(output) {
  const lastLine = output.trim().split('\n').at(-1);
  let answer;
  try {
    answer = JSON.parse(lastLine);
  } catch {
    return { status: 'error', message: `expected a line of JSON, got '${lastLine.slice(0, 80)}'` };
  }
  if (typeof answer?.status !== 'string') {
    return { status: 'error', message: "the answer has no 'status'" };
  }
  for (const field of ['coldSeconds', 'warmSeconds']) {
    if (!(Number.isFinite(answer[field]) && answer[field] > 0)) {
      return { status: 'error', message: `the answer has no positive '${field}'` };
    }
  }
  return answer;
}
