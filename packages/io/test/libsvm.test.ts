import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readLibsvm } from '../src/index.js';
import { dense, expectNoCrash, matrix, seeded } from './helpers.js';

const sample = '# a note\n+1 qid:7 3:0.5 1:-2 # why\n\n-1 \n2.5\t2:1e2 3:0\n';

describe('readLibsvm', () => {
  it('reads comments, qid, unsorted indices and rows with no feature', () => {
    const { X, y } = readLibsvm(sample);
    expect(dense(X)).toEqual([
      [-2, 0, 0.5],
      [0, 0, 0],
      [0, 100, 0],
    ]);
    expect([...y]).toEqual([1, -1, 2.5]);
  });

  it('counts from 0 when index 0 occurs, and says so', () => {
    const { X, notices } = readLibsvm('1 0:4 1:5\n');
    expect(dense(X)).toEqual([[4, 5]]);
    expect(notices).toEqual([expect.stringContaining('from 0')]);
  });

  it.each([
    ['1 1:1\n1 2:1 2:3\n', /a, line 2: index 2 is given twice/],
    ['1 1:\n', /line 1: expected index:value.*"1:"/],
    ['1 1:0x10\n', /"1:0x10"/],
    ['1 1:1,5\n', /"1:1,5"/],
    ['1 -1:1\n', /"-1:1"/],
    ['1 1:nan\n', /"1:nan"/],
    ['1,2 1:1\n', /label, got "1,2"/],
    ['1:1 2:1\n', /label/],
    ['1 1000000000:1\n', /past the limit/],
    ['', /no row/],
  ])('refuses %j', (text, message) => {
    expect(() => readLibsvm(text, { file: 'a' })).toThrow(message);
  });

  it('reads back any matrix that is written out', () => {
    const property = fc.property(matrix(4, 5), fc.nat(1), (table, first) => {
      const lines = table.map(([label, ...row]) => [
        label,
        ...row.map((value, k) => `${k + first}:${value}`),
      ]);
      const { X, y } = readLibsvm(lines.map((words) => words.join(' ')).join('\r\n'));
      expect(dense(X).map((row, k) => [y[k], ...row])).toEqual(table);
    });
    fc.assert(property, seeded);
  });

  it('never crashes on a damaged file', () => expectNoCrash(sample, readLibsvm));
});
