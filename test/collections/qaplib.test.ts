import { readFileSync } from 'node:fs';
import { createSolver, qapRelaxation, readQaplib } from 'proxloop';
import { describe, expect, test } from 'vitest';
import { dataPath, hasData, referenceTable } from './data.js';

describe.skipIf(!hasData)('QAPLIB', () => {
  const instances = referenceTable('qaplib', 'optimal.csv');

  test('has instances', () => {
    expect(instances).not.toEqual([]);
  });

  test.for(instances)('no bound on $name exceeds its optimum', ({ name, optimum, permutation }) => {
    const { A, B } = readQaplib(readFileSync(dataPath('qaplib', `${name}.dat`)));
    const problem = qapRelaxation({ A, B });
    const places = permutation.split(' ').map(Number);
    const vertex = places.flatMap((place) => places.map((_, j) => Number(j + 1 === place)));
    const cost = problem.terms[0].function.value(Float64Array.from(vertex));
    expect(cost / Number(optimum)).toBeCloseTo(1, 12);

    const solver = createSolver();
    const bounds = [problem.lowerBound(vertex)];
    solver.on('outer', ({ x }) => bounds.push(problem.lowerBound(x)));
    const { status, x, objective } = solver.solve(problem);
    expect(status).toBe('solved');
    expect(problem.lowerBound(x) / objective).toBeCloseTo(1, 5);
    expect(Math.max(...bounds, problem.lowerBound(x))).toBeLessThanOrEqual(Number(optimum));
  });
});
