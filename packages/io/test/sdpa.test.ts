import { expect, test } from 'vitest';
import { detectFormat, readSdpa } from '../src/index.js';
import { expectNoCrash } from './helpers.js';

const HEAD = '2\n2\n2 -1\n1 3\n';
const ENTRIES = '0 1 1 2 -1\n1 1 1 1 1\n2 2 1 1 0.5\n';
const DATA = {
  blockSizes: [2, -1],
  costs: Float64Array.of(1, 3),
  entries: {
    matrices: Int32Array.of(0, 1, 2),
    blocks: Int32Array.of(0, 0, 1),
    rows: Int32Array.of(0, 0, 0),
    columns: Int32Array.of(1, 0, 0),
    values: Float64Array.of(-1, 1, 0.5),
  },
};

test.for([
  HEAD + ENTRIES,
  `"a title\n* more\n 2 = mDIM\n 2 = nBLOCK\n(2, -1) = bLOCKsTRUCT\n{+1.0,+3.0}\n${ENTRIES}`,
  `\uFEFF2 costs\r\n2\r\n2\r\n-1 sizes\r\n1\r\n3D0\r\n\r\n${ENTRIES.replaceAll(' ', '\t')}`,
  `${HEAD}0,1,2,1,-1\n1,1,1,1,1\n1,1,2,2,0\n2,2,1,1,5e-1`,
  `${HEAD}${ENTRIES}0 1 2 1 -1\n`,
])('%j is known by its content', (text) => {
  expect(detectFormat(text)).toBe('sdpa');
  expect(readSdpa(text)).toMatchObject(DATA);
});

test.for([
  ['2\n3\n4\n5\n6\n', 'table'],
  ['1 1 1 1 2\n1 1 1 2 3\n1 1 2 2 4\n2 1 1 1 1\n', 'table'],
  ['2\n0 1\n1 0\n0 1\n1 0\n', 'qaplib'],
])('%j stays in the format %s', ([text, format]) => {
  expect(detectFormat(text)).toBe(format);
});

test.for([
  ['" only a title', /a\.dat-s.*no data/],
  ['0\n', /a\.dat-s, line 1.*number of costs/],
  ['2\n2\n2 0\n', /line 3.*block size/],
  ['2\n1\n2 2\n', /line 3.*expected 1 block sizes/],
  ['1\n1\n100000\n', /line 3.*past the limit/],
  ['2\n1\n2\n1', /ends after 1 of its 2 costs/],
  [`2\n2\n2 -1\n1\n${ENTRIES}`, /line 5.*expected 2 costs/],
  [HEAD, /before the first entry/],
  [`${HEAD}0 1 1 2`, /line 5.*five numbers/],
  [`${HEAD}3 1 1 2 1`, /line 5.*the matrix.*from 0 to 2/],
  [`${HEAD}0 3 1 2 1`, /line 5.*the block.*from 1 to 2/],
  [`${HEAD}0 1 1 3 1`, /line 5.*column of block 1/],
  [`${HEAD}0 1 1 2 NaN`, /line 5.*finite/],
  ['1\n1\n-2\n1\n0 1 1 2 1', /line 5.*diagonal/],
  [`${HEAD}${ENTRIES}1 1 1 1 1`, /line 8.*twice.*line 6/],
  [`${HEAD}${ENTRIES}0 1 2 1 7`, /line 8.*not symmetric.*line 5/],
])('%j is refused with its cause', ([text, cause]) => {
  expect(() => readSdpa(text, { file: 'a.dat-s' })).toThrow(cause);
});

test('a damaged file is read or refused, and never crashes the reader', () => {
  expectNoCrash(HEAD + ENTRIES, readSdpa);
});
