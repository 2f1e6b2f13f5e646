import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { lassoData, matchedPair, METHODS } from './framework.mjs';
import { profileCurves } from './qp/profile.mjs';

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

// Minimise x^2 + xy + y^2 + 1 with x + y >= 2 and 0 <= x <= 0.5: the optimum is 4.25, at (0.5, 1.5).
const PROBLEM = `NAME SMALL
ROWS
 N COST
 G SUM
COLUMNS
 X SUM 1
 Y SUM 1
RHS
 RHS COST -1 SUM 2
BOUNDS
 UP BND X 0.5
QUADOBJ
 X X 2
 X Y 1
 Y Y 2
ENDATA
`;

let folder;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'bench test $HOME '));
});
afterEach(() => rmSync(folder, { recursive: true }));

function writeProblems(names) {
  names.forEach((name) => writeFileSync(join(folder, `${name}.qps`), PROBLEM));
  const optima = names.map((name) => `${name},4.25\n`).join('');
  writeFileSync(join(folder, 'optimal.csv'), `name,objective\n${optima}`);
}

function mockPeer(name, answers) {
  const script = join(folder, `${name}.json`);
  writeProblems(Object.keys(answers));
  writeFileSync(script, JSON.stringify(answers));
  return [
    '--peer',
    `${name}="${process.execPath}" "${beside('mock-peer.mjs')}" "${script}" {file}`,
  ];
}

function bench(...options) {
  const output = mkdtempSync(join(folder, 'output'));
  const command = [beside('main.mjs'), 'qp', folder, '--output', output, ...options];
  const table = join(output, 'results.csv');
  const records = () => parse(readFileSync(table), { columns: true });
  return { ...spawnSync(process.execPath, command, { encoding: 'utf8' }), table, records };
}

const benchPeers = (...options) => bench('--solvers', '', ...options.flat());

const solvedIn = (warmSeconds, changes = {}) => ({
  status: 'solved',
  objective: 4.25,
  x: [0.5, 1.5],
  iterations: 7,
  coldSeconds: 1,
  warmSeconds,
  ...changes,
});

describe('the qp suite', () => {
  it('judges a peer by its point and not by its word, and survives its failures', () => {
    const peer = mockPeer('mock', {
      '=good': solvedIn(0.5, { objective: -99 }),
      crash: 'crash',
      deniesFeasibility: solvedIn(0.5, { status: 'infeasible' }),
      garbage: 'not JSON',
      hang: 'hang',
      late: solvedIn(1.5),
      // These two have the optimal objective.
      outsideBound: solvedIn(0.5, { x: [1.5, 0.5] }),
      outsideRow: solvedIn(0.5, { x: [0, Math.sqrt(3.25)] }),
      short: solvedIn(0.5, { x: [0.5] }),
      suboptimal: solvedIn(0.5, { x: [0, 2] }),
    });
    const { records, stdout } = benchPeers(peer, '--time-limit', '1');
    expect(records().map(({ problem, status, outcome }) => [problem, status, outcome])).toEqual([
      ["'=good", 'solved', 'solved'],
      ['crash', 'error', 'unsolved'],
      ['deniesFeasibility', 'infeasible', 'wrong'],
      ['garbage', 'error', 'unsolved'],
      ['hang', 'time-limit', 'unsolved'],
      ['late', 'time-limit', 'unsolved'],
      ['outsideBound', 'solved', 'wrong'],
      ['outsideRow', 'solved', 'wrong'],
      ['short', 'solved', 'wrong'],
      ['suboptimal', 'solved', 'wrong'],
    ]);
    expect(records()[0]).toMatchObject({ objective: '4.25', reportedObjective: '-99' });
    expect(records()[1].message).toBe('ended with 3: out of luck');
    expect(stdout).toContain('| mock | 1 | 5 | 4 |');
  });

  it('takes geometric means over the problems that both solve, and over the slow ones', () => {
    const { stdout } = benchPeers(
      mockPeer('first', {
        a: solvedIn(0.01, { peakBytes: 1e6 }),
        b: solvedIn(0.05, { peakBytes: 9e6 }),
        c: solvedIn(0.01, { peakBytes: 2e6 }),
      }),
      mockPeer('second', {
        a: solvedIn(0.02, { coldSeconds: 0.125 }),
        b: solvedIn(0.4, { coldSeconds: 2 }),
        c: solvedIn(0.9, { x: [0, 2] }),
      }),
      ['--reference', 'second'],
    );
    expect(stdout).toContain('| first | 3 | 0 | 0 | 2 | 9 |');
    expect(stdout).toContain('| second | 4× (2) | 8× (1) | 0.5× (2) | 2× (1) |');
  });

  it("reuses only a peer's long solves", () => {
    const { table } = benchPeers(mockPeer('mock', { long: solvedIn(5), quick: solvedIn(0.5) }));
    const peer = mockPeer('mock', { long: 'crash', quick: solvedIn(0.25) });
    expect(benchPeers(peer, '--reuse', table).records()).toMatchObject([
      { outcome: 'solved', warmSeconds: '5', reused: 'true' },
      { outcome: 'solved', warmSeconds: '0.25', reused: '' },
    ]);
  });

  it('states the same problem to each npm solver', () => {
    writeProblems(['small']);
    const records = bench().records();
    expect(records.map(({ solver }) => solver)).toEqual(['proxloop', 'highs', 'clarabel']);
    for (const { outcome, reportedObjective } of records) {
      expect(outcome).toBe('solved');
      expect(Number(reportedObjective)).toBeCloseTo(4.25, 6);
    }
  });

  it.each([
    [['--peer', 'mock=solver'], /expected 'name=command \{file\}'/],
    [['--solvers', 'hihgs'], /got 'hihgs'/],
    [['--problems', 'large'], /no problem is named 'large'/],
  ])('refuses %j with the cause', (options, cause) => {
    writeProblems(['small']);
    expect(bench(...options)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  });

  it('profiles each time against the fastest that solved the problem', () => {
    const record = (solver, warmSeconds, outcome = 'solved') => ({ solver, warmSeconds, outcome });
    const problems = [
      [record('a', 6), record('b', 2)],
      [record('a', 8), record('b', 1, 'wrong')],
    ];
    expect(profileCurves(problems)).toEqual([
      { solver: 'a', ratios: [1, 3] },
      { solver: 'b', ratios: [1] },
    ]);
  });
});

describe('the framework suite', () => {
  it.each(METHODS)('accepts the plain $preset, but not one that is a step behind', (method) => {
    const data = lassoData(30);
    const behind = { ...method, plain: (data, steps) => method.plain(data, steps - 1) };
    expect(() => matchedPair(method, data)).not.toThrow();
    expect(() => matchedPair(behind, data)).toThrow(/cannot be compared/);
  });
});
