/** Seeded quasi-definite matrices, and plain slow versions to judge the factorisation by. */

/** A linear congruential generator of numbers in [0, 1). */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export function shuffled(items, random) {
  const keyed = items.map((item) => ({ item, key: random() }));
  return keyed.sort((left, right) => left.key - right.key).map(({ item }) => item);
}

export const range = (length) => Array.from({ length }, (_, index) => index);

export function randomEdges(size, count, random, offset = 0) {
  const pick = () => offset + Math.floor(random() * size);
  return range(count).map(() => [pick(), pick()]);
}

export function gridEdges(side) {
  return range(side * side).flatMap((node) => [
    ...(node % side > 0 ? [[node - 1, node]] : []),
    ...(node >= side ? [[node - side, node]] : []),
  ]);
}

export function cliqueEdges(nodes) {
  return nodes.flatMap((node, place) => nodes.slice(0, place).map((other) => [other, node]));
}

/** The pattern with these edges and a diagonal, the rows of each column in random order. */
export function patternOf(size, edges, random = seeded(0)) {
  const columns = range(size).map((column) => new Set([column]));
  for (const [from, to] of edges) {
    columns[Math.max(from, to)].add(Math.min(from, to));
  }
  const columnStarts = new Int32Array(size + 1);
  columns.forEach((rows, column) => (columnStarts[column + 1] = columnStarts[column] + rows.size));
  const rowIndices = Int32Array.from(columns.flatMap((rows) => shuffled([...rows], random)));
  return { size, columnStarts, rowIndices };
}

export function forEachEntry({ size, columnStarts, rowIndices }, visit) {
  for (let column = 0; column < size; column++) {
    for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
      visit(rowIndices[entry], column, entry);
    }
  }
}

/** Random values under a dominant diagonal of random signs, which are therefore the pivots' signs. */
export function matrixOn(pattern, random) {
  const signs = Int32Array.from(range(pattern.size), () => (random() < 0.5 ? -1 : 1));
  const values = Float64Array.from(pattern.rowIndices, () => 2 * random() - 1);
  const rowSums = new Float64Array(pattern.size);
  forEachEntry(pattern, (row, column, entry) => {
    rowSums[row] += Math.abs(values[entry]);
    rowSums[column] += Math.abs(values[entry]);
  });
  forEachEntry(pattern, (row, column, entry) => {
    if (row === column) {
      values[entry] = signs[row] * (0.1 + rowSums[row]);
    }
  });
  return { pattern, values, signs };
}

export function toDense({ pattern, values }) {
  const dense = range(pattern.size).map(() => new Array(pattern.size).fill(0));
  forEachEntry(pattern, (row, column, entry) => {
    dense[row][column] = values[entry];
    dense[column][row] = values[entry];
  });
  return dense;
}

export function multiply(dense, x) {
  return Float64Array.from(dense, (row) => row.reduce((sum, value, at) => sum + value * x[at], 0));
}

/** NaN if any entry is. */
export function largestDifference(left, right) {
  return left.reduce((largest, value, at) => Math.max(largest, Math.abs(value - right[at])), 0);
}

/** The column counts of L, by eliminating the graph's nodes one at a time. */
export function eliminationCounts(pattern, permutation) {
  const neighbours = range(pattern.size).map(() => new Set());
  forEachEntry(pattern, (row, column) => {
    neighbours[row].add(column);
    neighbours[column].add(row);
  });
  return Array.from(permutation, (pivot) => {
    neighbours[pivot].delete(pivot);
    for (const node of neighbours[pivot]) {
      neighbours[node].delete(pivot);
      neighbours[pivot].forEach((other) => neighbours[node].add(other));
    }
    return neighbours[pivot].size;
  });
}

/** Patterns that between them reach every path of the ordering and of the factorisations. */
export function samplePatterns() {
  const random = seeded(1);
  const hubs = (size, rows) => rows.flatMap((hub) => range(size).map((node) => [hub, node]));
  const twoCliques = [range(170), range(190).map((node) => node + 110)];
  return Object.entries({
    'the empty matrix': patternOf(0, []),
    'a single entry': patternOf(1, []),
    'a diagonal': patternOf(9, []),
    'an arrow': patternOf(40, hubs(40, [0])),
    'dense rows': patternOf(300, [...hubs(300, [3, 150, 299]), ...randomEdges(300, 300, random)]),
    'disconnected parts': patternOf(130, [
      ...randomEdges(50, 200, random),
      ...randomEdges(60, 90, random, 65),
    ]),
    'a grid': patternOf(400, gridEdges(20)),
    'a full matrix': patternOf(131, cliqueEdges(range(131))),
    'overlapping cliques': patternOf(300, twoCliques.flatMap(cliqueEdges)),
    'heavy fill': patternOf(500, randomEdges(500, 4000, random)),
  });
}
