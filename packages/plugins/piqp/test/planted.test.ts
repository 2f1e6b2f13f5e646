import { lasso, qp, setBackend } from 'proxloop';
import { afterEach, describe, expect, it } from 'vitest';
import { excess, provesInfeasible, provesUnbounded } from './conditions.js';
import { planted, plantedInfeasible, plantedUnbounded } from './planted.js';
import { near, PRESETS, seeds, solverOf } from './support.js';

afterEach(() => setBackend('auto'));

function expectOptimal(result, { data, objective }, ceiling = 40) {
  expect(result.status).toBe('solved');
  expect(excess(data, result)).toBeLessThanOrEqual(1.001);
  expect(result.objective).toBeCloseTo(objective, 5);
  expect(result.iterations.outer).toBeLessThanOrEqual(ceiling);
}

describe.each(PRESETS)('%s on planted programs', (preset) => {
  const solver = solverOf({ preset });

  it.each([
    ['strictly convex', { rank: 20 }],
    ['singular', { rank: 3 }],
    ['linear', { rank: 0 }],
    ['overdetermined', { rank: 2, rows: 40 }],
    ['l1-weighted', { rank: 4, l1: true }],
    ['l1-weighted linear', { rank: 0, l1: true }],
    ['rowless', { rows: 0, l1: true }],
  ])('meets the optimality conditions of %s ones', (_, shape) => {
    for (const seed of seeds(40)) {
      const program = planted(seed, shape);
      expectOptimal(solver.solve(qp(program.data)), program);
    }
  });

  it('proves infeasible ones infeasible', () => {
    for (const seed of seeds(40)) {
      const data = plantedInfeasible(seed, 10 ** -(seed % 4));
      const { status, ray } = solver.solve(qp(data));
      expect(status, `seed ${seed}`).toBe('infeasible');
      expect(provesInfeasible(data, ray)).toBe(true);
    }
  });

  it('proves unbounded ones unbounded', () => {
    for (const seed of seeds(40)) {
      const data = plantedUnbounded(seed);
      const result = solver.solve(qp(data));
      expect(result.status, `seed ${seed}`).toBe('unbounded');
      expect(provesUnbounded(data, result)).toBe(true);
    }
  });

  it('takes the same path on the JavaScript kernels', () => {
    const program = planted(3, { columns: 31, rows: 17, rank: 40, l1: true });
    // Tiny weights would magnify the two back ends' different rounding.
    const stepSize = { proximity: 'follow-complementarity' };
    const fifth = () =>
      solverOf({ preset, stepSize }).solve(qp(program.data), { maxIterations: 5 });
    const vector = fifth();
    setBackend('javascript');
    expect([...fifth().x]).toEqual(near([...vector.x], 6));
    expectOptimal(solver.solve(qp(program.data)), program);
  });

  it('needs fewer iterations from the solution of a nearby program', () => {
    const totals = { cold: 0, warm: 0 };
    for (const seed of seeds(20)) {
      const { data } = planted(seed, { rank: 20, l1: seed % 2 === 0 });
      const moved = { ...data, q: data.q.map((cost, index) => cost + 0.01 * Math.sin(index)) };
      const warm = solver.solve(qp(moved), { start: solver.solve(qp(data)) });
      expect(excess(moved, warm)).toBeLessThanOrEqual(1.001);
      totals.warm += warm.iterations.outer;
      totals.cold += solver.solve(qp(moved)).iterations.outer;
    }
    expect(totals.warm).toBeLessThan(0.8 * totals.cold);
  });

  it('recovers from a start that is far off', () => {
    for (const seed of seeds(20)) {
      const program = planted(seed, { rank: seed % 5, l1: seed % 2 === 0 });
      const start = program.x.map((_, index) => 100 * Math.cos(index));
      expectOptimal(solver.solve(qp(program.data), { start }), program, 60);
    }
  });

  it('solves a lasso, whose orthogonal design gives a closed form', () => {
    const X = [
      [2, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
      [0, 0, 0],
    ];
    const result = solver.solve(lasso({ X, y: [4, -3, 0.5, 7], lambda: 1 }));
    expect(result.status).toBe('solved');
    expect([...result.x]).toEqual(near([7 / 4, -2, 0], 6));
  });
});

describe('swapping one part of piqp', () => {
  it.each([
    [{ metric: 'no-scaling' }],
    [{ inner: { correctors: 3 } }],
    [{ inner: { factorization: 'dense' } }],
    [{ inner: { factorization: 'supernodal' } }],
    [{ inner: { stabilization: 'guarded', start: 'origin' } }],
    [{ inner: { stepSize: { boundary: { fraction: 0.9 } } } }],
    [{ stepSize: { proximity: 'vanishing' } }],
    [{ criterion: { use: 'fixed-steps', steps: 2 } }],
  ])('still solves with %j', (change) => {
    const solver = solverOf({ preset: 'piqp', ...change });
    for (const seed of seeds(10)) {
      const program = planted(seed, { rank: 5, l1: seed % 2 === 0 });
      expectOptimal(solver.solve(qp(program.data)), program);
    }
  });

  it.each([['relative'], [{ use: 'absolute', weighted: true }]])(
    'gives the classical method, with few subproblems of several steps, under the criterion %j',
    (criterion) => {
      const solver = solverOf({ preset: 'piqp', criterion });
      for (const seed of seeds(10)) {
        const program = planted(seed, { rank: 5, l1: seed % 2 === 0 });
        const result = solver.solve(qp(program.data));
        expectOptimal(result, program, 15);
        expect(result.iterations.inner).toBeGreaterThan(result.iterations.outer);
      }
    },
  );
});
