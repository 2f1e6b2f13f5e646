import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

// In a process of its own, where the collector can be called.
const program = (statement) => `
  import { createSolver, lasso, qp } from 'proxloop';
  const solver = createSolver();
  const objectives = new Set();
  let events = 0;
  solver.on('outer', () => events++);
  const memoryAfter = (solves) => {
    for (let count = 0; count < solves; count++) {
      objectives.add(solver.solve(${statement}).objective);
    }
    gc();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };
  const early = memoryAfter(4000);
  const growth = memoryAfter(16000) - early;
  console.log(JSON.stringify({ objectives: [...objectives], events, growth }));
`;

test.each([
  ['lasso({ X: [[1, 0], [1, 0]], y: [1, 3], lambda: 1 })', 2.75],
  ['qp({ P: [[1]], q: [-2], xUpper: [1] })', -1.5],
])(
  '%s, solved 20,000 times with a listener, gives one answer in flat memory',
  (statement, optimum) => {
    const flags = ['--expose-gc', '--input-type=module', '--eval', program(statement)];
    const { objectives, events, growth } = JSON.parse(
      execFileSync(process.execPath, flags, { encoding: 'utf8' }),
    );
    expect(objectives).toEqual([expect.closeTo(optimum, 7)]);
    expect(events).toBeGreaterThanOrEqual(20_000);
    // Under 128 bytes a solve: less than any object that a run could leave behind.
    expect(growth).toBeLessThan(2e6);
  },
);
