import { analyseLdl } from '@proxloop/linalg';
import { qp } from 'proxloop';
import { describe, expect, it, vi } from 'vitest';
import { excess } from './conditions.js';
import { planted } from './planted.js';
import { seeds, solverOf } from './support.js';

vi.mock('@proxloop/linalg', async (original) => {
  const linalg = await original<object>();
  return { ...linalg, analyseLdl: vi.fn(linalg['analyseLdl']) };
});

const solver = solverOf({ preset: 'interior-point' });

/** A linear program, so that no test of convexity analyses anything. */
const linear = (seed) => planted(seed, { rank: 0 }).data;

function analysesDuring(action) {
  vi.mocked(analyseLdl).mockClear();
  action();
  return vi.mocked(analyseLdl).mock.calls.length;
}

describe('re-solves', () => {
  const data = linear(1);
  const doubled = {
    A: data.A.map((row) => row.map((entry) => 2 * entry)),
    lower: data.lower.map((bound) => 2 * bound),
    upper: data.upper.map((bound) => 2 * bound),
  };

  it('analyse each fresh problem, and no update that keeps the pattern', () => {
    const problem = qp(data);
    expect(analysesDuring(() => solver.solve(qp(data)))).toBe(1);
    expect(analysesDuring(() => solver.solve(problem))).toBe(1);
    expect(analysesDuring(() => solver.solve(problem.update(doubled)))).toBe(0);
    solver.solve(qp(linear(2)));
    expect(analysesDuring(() => solver.solve(problem.update({ xUpper: 50 })))).toBe(0);
    const filled = data.A.map((row) => row.map((entry) => entry || 1e-12));
    expect(analysesDuring(() => solver.solve(problem.update({ A: filled })))).toBeGreaterThan(0);
  });

  it('give exactly the answer of a fresh problem, whatever was solved before', () => {
    let problem = qp(data);
    let current = data;
    for (const change of [doubled, { xLower: -5, xUpper: 5 }, { l1: 0.3 }, { lower: null }]) {
      problem = problem.update(change);
      current = { ...current, ...change };
      expect(solver.solve(problem)).toEqual(solver.solve(qp(current)));
    }
  });

  it('make no new memory for small problems', () => {
    seeds(3).forEach((seed) => solver.solve(qp(linear(seed))));
    const memory = vi.spyOn(WebAssembly, 'Memory');
    seeds(50).forEach((seed) => solver.solve(qp(linear(seed))));
    expect(memory).not.toHaveBeenCalled();
    memory.mockRestore();
  });
});

describe('runs that overlap', () => {
  const { data } = planted(5);
  const problem = qp(data);
  const shifted = { q: data.q.map((cost) => cost + 0.1) };
  const problems = [problem, problem.update(shifted), qp(planted(6).data)];
  const alone = problems.map((each) => solver.solve(each).x);

  it('do not disturb each other when advanced in turn', () => {
    const runs = problems.map((each) => solver.iterate(each));
    const results = [];
    while (runs.some((_, index) => results[index] === undefined)) {
      runs.forEach((run, index) => {
        const next = run.next();
        results[index] ??= next.done ? next.value : undefined;
      });
    }
    expect(results.map((result) => result.x)).toEqual(alone);
    expect(excess({ ...data, ...shifted }, results[1])).toBeLessThanOrEqual(1.001);
  });

  it('do not disturb each other when one runs inside a listener of the other', () => {
    const outer = solverOf({ preset: 'interior-point' });
    outer.on('outer', () => expect(problems.map((each) => solver.solve(each).x)).toEqual(alone));
    expect(outer.solve(problem).x).toEqual(alone[0]);
  });
});
