// The default method on public linear and quadratic programs. Every verdict is checked afresh.
import { createSolver, qp, seededRandom } from 'proxloop';
import { describe, expect, it } from 'vitest';
import {
  excess,
  provesInfeasible,
  provesUnbounded,
} from '../../packages/plugins/piqp/test/conditions.js';
import { hasData, infeasiblePrograms, programs } from './data.js';

/** The passes after the first leave out problems with this many entries in A, for time's sake. */
const LARGE = 30_000;

/** The same program with its rows and columns shuffled, and each rescaled by up to 100 either way. */
function disguised(data, seed) {
  const random = seededRandom(seed);
  const [rows, columns] = data.A.shape.map((length) => {
    const keys = Array.from({ length }, () => random.uniform());
    const places = keys
      .map((_, index) => index)
      .sort((first, second) => keys[first] - keys[second]);
    return { places, scales: keys.map(() => 100 ** (2 * random.uniform() - 1)) };
  });
  const matrix = (entries, left) => ({
    shape: entries.shape,
    rows: entries.rows.map((row) => left.places[row]),
    columns: entries.columns.map((column) => columns.places[column]),
    values: entries.values.map(
      (value, k) => value * (left.scales[entries.rows[k]] * columns.scales[entries.columns[k]]),
    ),
  });
  const vector = (values, { places, scales }, power) => {
    const moved = new Float64Array(values.length);
    values.forEach((value, index) => (moved[places[index]] = value * scales[index] ** power));
    return moved;
  };
  return {
    P: data.P && matrix(data.P, columns),
    q: vector(data.q, columns, 1),
    constant: data.constant,
    A: matrix(data.A, rows),
    lower: vector(data.lower, rows, 1),
    upper: vector(data.upper, rows, 1),
    xLower: vector(data.xLower, columns, -1),
    xUpper: vector(data.xUpper, columns, -1),
  };
}

/** Solves each program, checks whatever is claimed, and returns the names of those left open. */
async function leftOpen(list, config = {}, change = (data) => data) {
  expect(list.length).toBeGreaterThan(0);
  const solver = createSolver(config);
  const open = [];
  for (const { name, load, objective } of list) {
    const data = change(load().data);
    const result = await solver.solveAsync(qp(data));
    if (result.status === 'solved') {
      // The factor allows for rounding, which differs with the order of the sums.
      expect(excess(data, result), name).toBeLessThan(2);
      const error = Math.abs(result.objective - objective) / Math.max(1, Math.abs(objective));
      expect(objective === undefined || error <= 1e-6, `${name} is off by ${error}`).toBe(true);
    } else if (result.status === 'infeasible') {
      expect(objective === undefined && provesInfeasible(data, result.ray), name).toBe(true);
    } else if (result.status === 'unbounded') {
      expect(objective === undefined && provesUnbounded(data, result), name).toBe(true);
    }
    const wanted = name.endsWith('infeasible') ? ['infeasible'] : ['solved', 'unbounded'];
    if (!wanted.includes(result.status)) {
      open.push(name);
    }
  }
  return open;
}

const infeasible = () =>
  infeasiblePrograms().map((program) => ({ ...program, name: `${program.name}, infeasible` }));
const modest = (collection) => programs(collection).filter(({ nonzeros }) => nonzeros < LARGE);

describe.skipIf(!hasData)('the default method for a qp', { timeout: 600_000 }, () => {
  it('solves the Maros-Meszaros set', async () => {
    expect(await leftOpen(programs('maros-meszaros'))).toEqual([]);
  });

  it('solves the Netlib set', async () => {
    expect(await leftOpen(programs('netlib'))).toEqual([]);
  });

  it("proves all but one of Netlib's infeasible programs infeasible", async () => {
    expect((await leftOpen(infeasible())).length).toBeLessThanOrEqual(1);
  });

  it('holds up when rows and columns are shuffled and rescaled', async () => {
    const disguise = (data) => disguised(data, 1);
    const feasible = [...modest('maros-meszaros'), ...modest('netlib')];
    expect((await leftOpen(feasible, {}, disguise)).length).toBeLessThanOrEqual(1);
    expect((await leftOpen(infeasible(), {}, disguise)).length).toBeLessThanOrEqual(2);
  });

  it('recovers from a useless start', () => {
    const small = programs('netlib').filter(({ nonzeros }) => nonzeros < LARGE / 6);
    const open = small.filter(({ load, columns }) => {
      const start = new Float64Array(columns);
      const options = { start, maxIterations: 120 };
      return createSolver().solve(qp(load().data), options).status !== 'solved';
    });
    expect(open.map(({ name }) => name)).toEqual([]);
  });

  it('solves each Netlib program when maximised, or proves it unbounded', async () => {
    const list = modest('netlib').map((program) => ({ ...program, objective: undefined }));
    const negate = (data) => ({ ...data, q: data.q.map((cost) => -cost) });
    expect(await leftOpen(list, {}, negate)).toEqual([]);
  });
});

describe.skipIf(!hasData)('the piqp preset', () => {
  it('solves every uncompressed Maros-Meszaros file', async () => {
    const plain = programs('maros-meszaros').filter(({ file }) => !file.endsWith('.gz'));
    expect(await leftOpen(plain, { preset: 'piqp' })).toEqual([]);
  });
});
