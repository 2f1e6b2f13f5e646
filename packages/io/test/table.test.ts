import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readTable } from '../src/index.js';
import { dense, expectNoCrash, matrix, seeded } from './helpers.js';

function cells(text, options = {}) {
  const { X, y } = readTable(text, options);
  return dense(X).map((row, k) => [...row, y[k]]);
}

describe('readTable', () => {
  it.each([
    ['commas', 'a,b,y\n1.5,-2,3\n4,1234.5,6\n'],
    ['tabs', 'a\tb\ty\n1.5\t-2\t3\n4\t1234.5\t6'],
    ['aligned columns', '  a      b  y\n1.5     -2  3\n  4 1234.5  6\n'],
    ['decimal commas', 'a;b;y\n1,5;-2;3\n4;1.234,5;6\n'],
    ['decimal commas and no header', '1,5;-2,0;3,0\n4,0;1\u00a0234,5;6,0\n'],
    ['thousands separators', 'a,b,y\n1.5,−2,3\n4,"1,234.5",6\n'],
    ['quotes and padding', '"a, or ""A""" , "b\nc" , y\n "1.5" , -2 ,3\n4, 1234.5 , "6" \n'],
    ['no header', '1.5,-2,3\n4,1234.5,6\n'],
    ['titles and empty rows', 'Results, 2020\n\n,,\nBy site,,\na,b,y\n1.5,-2,3\n,,\n4,1234.5,6\n'],
    ['a title and no header', 'Results\n1.5,-2,3\n4,1234.5,6\n'],
    ['padding columns', ',a,b,y,,\n,1.5,-2,3,,\n,4,1234.5,6,,\n'],
    ["Excel's declaration", 'sep=;\na;b;y\n1.5;-2;3\n4;1234.5;6\n'],
    ["pandas' index", ',a,b,y\n0,1.5,-2,3\n1,4,1234.5,6\n'],
    ["pandas' index, saved twice", ',Unnamed: 0,a,b,y\n0,0,1.5,-2,3\n1,1,4,1234.5,6\n'],
    ["pandas' numbered columns", ',0,1,2\n0,1.5,-2,3\n1,4,1234.5,6\n'],
    ["R's write.csv", '"","a","b","y"\n"p",1.5,-2,3\n"q",4,1234.5,6\n'],
    ["R's write.table", '"a" "b" "y"\n"1" 1.5 -2 3\n"2" 4 1234.5 6\n'],
    ['a Markdown fence', '```csv\na,b,y\n1.5,-2,3\n4,1234.5,6\n```\n'],
    ["NumPy's header", '# a b y\n1.5e+00 -2e+00 3e+00\n4e+00 1.2345e+03 6e+00\n'],
  ])('reads %s', (_, text) => {
    expect(cells(text)).toEqual([
      [1.5, -2, 3],
      [4, 1234.5, 6],
    ]);
  });

  it('tells of the target that it chose, an index that it drops, and one that it keeps', () => {
    expect(readTable(',a,y\n0,5,6\n').notices).toEqual([
      expect.stringContaining('row index'),
      expect.stringMatching(/target is the last, column 3/),
    ]);
    const counted = 'id,y\n1,9\n2,9\n3,8\n4,8\n5,7\n';
    expect(readTable(counted, { target: 'y' }).notices).toEqual([
      expect.stringContaining('counts the rows'),
    ]);
  });

  it('takes the target by name or number, the name first', () => {
    const text = 'a,b,c\n1,2,3\n';
    expect(cells(text, { target: 'a' })).toEqual([[2, 3, 1]]);
    expect(cells(text, { target: '2' })).toEqual([[1, 3, 2]]);
    expect(cells('a,1,c\n4,5,6\n', { target: '1', header: true })).toEqual([[4, 6, 5]]);
    expect(() => readTable('size,price\n1,2', { target: 'Prize' })).toThrow(/mean 'price'/);
    expect(() => readTable('a,a,c\n1,2,3', { target: 'a' })).toThrow(/columns 1 and 2/);
  });

  it('reads two text labels as -1 and +1, with or without a header', () => {
    for (const header of ['', 'a,kind\n']) {
      const { y, classes } = readTable(`${header}1,yes\n2,no\n3,yes\n`);
      expect([...y]).toEqual([1, -1, 1]);
      expect(classes).toEqual(['no', 'yes']);
    }
  });

  it('drops or encodes text, and drops incomplete rows, when asked', () => {
    const text = 'colour,a,y\nred,1,2\nblue,NA,4\nblue,5,6\n';
    const options = { dropMissing: true, encode: ['colour'] };
    expect(readTable(text, options).featureNames).toEqual(['colour=blue', 'colour=red', 'a']);
    expect(cells(text, options)).toEqual([
      [0, 1, 1, 2],
      [1, 0, 5, 6],
    ]);
    expect(cells(text, { drop: ['a'], encode: [1] })).toHaveLength(3);
  });

  it('lets an option settle what the content cannot', () => {
    expect(cells('a;y\n1.234;5\n', { decimal: ',' })).toEqual([[1234, 5]]);
    expect(cells('a;y\n1.234;5\n', { decimal: '.' })).toEqual([[1.234, 5]]);
    expect(cells('0,1,2\n5,6,7\n', { header: true })).toEqual([[5, 6, 7]]);
    expect(cells('0,1,2\n5,6,7\n', { header: false })).toHaveLength(2);
  });

  it.each([
    ['a,b,y\n1,2,3\n\n4,,6\n', /t\.csv, line 4: column 2 \("b"\) has no value; --drop-missing/],
    ['a,y\n1,2\n3,\n', /line 3: column 2 \("y"\) has no value/],
    ['a,y\n1,2\n3,n/a\n', /line 3: .*no value \("n\/a"\)/],
    [',,3\n4,5,6\n', /line 1: column 1 has no value/],
    ['a,y\nred,2\n', /line 2: .*column 1 \("a"\), got "red"; --encode 1/],
    ['a,y\n1,2\n3,4x\n', /line 3: .*got "4x"/],
    ['a,y\n1,2\n1e999,4\n', /line 3: expected a finite number/],
    ['a,y\n1,p\n2,q\n3,r\n', /two class labels.*got 3/],
    ['a,b,y\n1,2,3\n4,5\n', /line 3: expected 3 cells, as in the header, got 2/],
    ['a,y\n1,5,2\n3,5,4\n', /line 2: expected 2 cells/],
    ['a,y\n1,2\n"3,4\n5,6\n', /line 3: a quote is never closed/],
    ['a;y\n1.234;5\n', /line 2: "1.234" may hold .*--decimal/],
    ['a,y\n"1,234",5\n', /line 2: "1,234" may hold/],
    ['a;y\n1,5;2\n2.5;3\n', /line 3: "2.5" has another decimal mark than "1,5" on line 2/],
    ['1,x,3\n4,5,6\n', /line 1: .*--header or --no-header/],
    ['0,1,2\n5,6,7\n', /--header or --no-header/],
    [',a,y\n0,1,2\nTotal,1,2\n', /line 3: the row "Total" sums up/],
    ['a,y\n', /no rows of data/],
    ['y\n1\n2\n', /needs a column of features/],
  ])('refuses %j', (text, message) => {
    expect(() => readTable(text, { file: 't.csv' })).toThrow(message);
  });

  it('counts lines through a long file with quoted line breaks and stretches without quotes', () => {
    const quoted = '"one\ntwo",1,2\n\n'.repeat(9000);
    const text = `note,a,y\n${quoted}${'plain,1,2\n'.repeat(20_000)}${quoted}`;
    expect(readTable(text, { drop: ['note'] }).y).toHaveLength(38_000);
    expect(() => readTable(`${text}x,1,\n`, { drop: ['note'] })).toThrow(/line 74002:/);
  });

  it('reads back any table in any dialect', () => {
    const dialect = fc.record({
      delimiter: fc.constantFrom(',', ';', '\t'),
      mark: fc.constantFrom('.', ','),
      quoted: fc.boolean(),
      header: fc.boolean(),
    });
    const property = fc.property(matrix(4, 3), dialect, (rest, style) => {
      const table = [[0.25, 7, 1], ...rest];
      const quote = style.quoted || style.mark === style.delimiter ? '"' : '';
      const spell = (cell) => quote + String(cell).replace('.', style.mark) + quote;
      const rows = style.header ? [['a', 'b', 'y'], ...table] : table;
      const text = rows.map((row) => row.map(spell).join(style.delimiter)).join('\r\n');
      expect(cells(text)).toEqual(table);
    });
    fc.assert(property, seeded);
  });

  it('never crashes on a damaged file', () => {
    expectNoCrash('Title\n,a,"b",y\n0,1.5,2,no\n1,3,4,yes\n', readTable);
  });
});
