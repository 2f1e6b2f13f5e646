import { createProblem, createSolver, definePlugin } from '@proxloop/core';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { printIterations, recordHistory, traceCsv, traceJsonLines } from '../src/index.js';

/** From 1, step k of this method is at 2^-k, where x^2/2 is 2^-(2k+1). */
function halving(name = 'halve') {
  const method = {
    form: 'composite',
    gives: [],
    *iterate(_view, start) {
      for (let x = start.x; ; yield { x, stepSizes: { factor: 0.5 } }) {
        x = x.map((entry) => entry / 2);
      }
    },
  };
  const parts = { outer: { [name]: { description: '', create: () => method } } };
  const solver = createSolver(
    { outer: name },
    { plugins: [definePlugin({ name: 'test', parts })] },
  );
  const square = {
    value: (x) => x[0] ** 2 / 2,
    gradient(x, out) {
      out.set(x);
      return x[0] ** 2 / 2;
    },
  };
  const problem = createProblem({ terms: [square], start: [1] });
  const written = [];
  return {
    solver,
    solve: () => solver.solve(problem, { maxIterations: 3 }),
    write: (text) => written.push(text),
    text: () => written.join(''),
  };
}

const objectives = [1 / 8, 1 / 32, 1 / 128];

describe('the ready listeners', () => {
  it('keep a history until they are detached', () => {
    const { solver, solve } = halving();
    const history = recordHistory(solver);
    solve();
    history.detach();
    solve();
    expect(history.outer.map(({ x }) => x[0])).toEqual([1 / 2, 1 / 4, 1 / 8]);
    expect(history.results.map(({ status }) => status)).toEqual(['iteration-limit']);
    expect(solver.eventNames()).toEqual([]);
  });

  it('print a table that keeps its first and last rows', () => {
    const { solver, solve, write, text } = halving();
    printIterations(solver, write, { every: 10 });
    solve();
    const rows = text().trim().split('\n');
    expect(rows.map((row) => row.trim().split(/ +/).slice(0, 3))).toEqual([
      ['outer', 'inner', 'objective'],
      ['1', '0', '1.25000000e-1'],
      ['3', '0', '7.81250000e-3'],
    ]);
  });

  it('write JSON Lines that open with their version, in the sense asked for', () => {
    const { solver, solve, write, text } = halving();
    traceJsonLines(solver, write, { sense: 'maximize' });
    solve();
    const [start, ...rest] = text()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(start).toMatchObject({ event: 'start', format: 'proxloop-trace', version: 1 });
    expect(rest.map(({ event }) => event)).toEqual(['outer', 'outer', 'outer', 'end']);
    expect(rest.map(({ objective }) => -objective)).toEqual([...objectives, objectives[2]]);
  });

  it.each(['=1+1', '+a', '-a', '@a', ' =HYPERLINK("a,b")'])('keep %j as text in CSV', (name) => {
    const { solver, solve, write, text } = halving(name);
    traceCsv(solver, write, { sense: 'maximize' });
    solve();
    const rows = parse(text(), { columns: true });
    expect(rows[0]).toMatchObject({ version: '1', method: `'${name}`, stepSizes: 'factor=0.5' });
    expect(rows.map(({ objective }) => -Number(objective))).toEqual(objectives);
  });
});
