// Gives each problem to each solver in turn, and scores what comes back.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isProxloopError, readMps } from 'proxloop';
import { writeData } from './protocol.mjs';
import { score } from './score.mjs';

async function measure(solver, problem, paths, { timeLimit, warmOnly, expect }) {
  const judge = (answer, seconds) => {
    const timely = seconds > timeLimit ? { status: 'time-limit' } : answer;
    return { status: timely.status, message: timely.message, ...score(problem, timely, expect) };
  };
  const warm = await solver.warm(paths);
  const record = {
    ...judge(warm, warm.warmSeconds),
    reportedObjective: problem.sense === 'maximize' ? -warm.objective : warm.objective,
    iterations: warm.iterations,
    warmSeconds: warm.warmSeconds,
  };
  if (warmOnly || record.outcome !== 'solved') {
    return record;
  }
  const cold = solver.cold ? await solver.cold(paths) : warm;
  const { outcome, status } = judge(cold, cold.coldSeconds);
  return outcome === 'solved'
    ? { ...record, coldSeconds: cold.coldSeconds, peakBytes: cold.peakBytes }
    : { ...record, message: `the cold run was ${outcome} (${status})` };
}

async function compareOne(listed, solvers, paths, options) {
  let problem;
  try {
    problem = { ...readMps(readFileSync(listed.file), { file: listed.file }), ...listed };
  } catch (error) {
    if (!isProxloopError(error)) {
      throw error;
    }
    const failure = { status: 'unreadable', outcome: 'unsolved', message: error.message };
    return solvers.map(({ name }) => ({ problem: listed.name, solver: name, ...failure }));
  }
  writeData(paths.data, problem.data);
  const [rows, columns] = problem.data.A.shape;
  const records = [];
  for (const solver of solvers) {
    const { timeLimit, recall } = options;
    const key = { problem: listed.name, rows, columns, solver: solver.name, timeLimit };
    records.push({
      ...(recall?.(key) ?? (await measure(solver, problem, paths, options))),
      ...key,
    });
  }
  return records;
}

/**
 * Yields each problem's records, one for each solver, and closes the solvers at the end.
 *
 * @param options - `timeLimit`, and optionally `warmOnly`, `expect` and `recall`, which may give an
 * earlier record in place of a run.
 */
export async function* compare(problems, solvers, options) {
  const scratch = mkdtempSync(join(tmpdir(), 'proxloop-data-'));
  const placeOf = (record) => solvers.findIndex(({ name }) => name === record.solver);
  try {
    for (const [index, problem] of problems.entries()) {
      // Whoever goes first shares the machine with the collection of the reader's garbage.
      const order = solvers.map((_, turn) => solvers[(index + turn) % solvers.length]);
      const paths = { file: problem.file, data: join(scratch, 'problem.bin') };
      const records = await compareOne(problem, order, paths, options);
      yield records.sort((first, second) => placeOf(first) - placeOf(second));
    }
  } finally {
    solvers.forEach((solver) => solver.close?.());
    rmSync(scratch, { recursive: true, force: true });
  }
}
