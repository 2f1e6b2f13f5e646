/** Compressed columns, with rows in order and repeats summed, from a list of [row, column, value]. */
export function compressColumns(entries, columnCount) {
  const starts = new Int32Array(columnCount + 1);
  const indices = [];
  const values = [];
  const sorted = entries.toSorted((first, second) => first[1] - second[1] || first[0] - second[0]);
  for (const [row, column, value] of sorted) {
    if (starts[column + 1] > 0 && indices.at(-1) === row) {
      values[values.length - 1] += value;
    } else {
      starts[column + 1]++;
      indices.push(row);
      values.push(value);
    }
  }
  for (let column = 0; column < columnCount; column++) {
    starts[column + 1] += starts[column];
  }
  return { starts, indices: Int32Array.from(indices), values: Float64Array.from(values) };
}

/** The [row, column, value] of each triplet; none if there is no matrix. */
export function entriesOf({ rows, columns, values } = { values: [] }) {
  return Array.from(values, (value, entry) => [rows[entry], columns[entry], value]);
}
