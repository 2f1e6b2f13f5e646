/** The least value of a linear function on the Birkhoff polytope: a linear assignment problem. */

const NONE = -1;

/** Optimal prices of the columns, by the Hungarian method with shortest augmenting paths. */
function columnPrices(costs: Float64Array, size: number): Float64Array {
  const prices = new Float64Array(size);
  const rowOf = new Int32Array(size).fill(NONE);
  const distances = new Float64Array(size);
  const predecessors = new Int32Array(size);
  const settled = new Uint8Array(size);

  /** Dijkstra's search from a row without a column. Returns the nearest column without a row. */
  function search(source: number): number {
    distances.fill(Infinity);
    settled.fill(0);
    for (let row = source, through = NONE, offset = 0; ;) {
      let nearest = NONE;
      for (let column = 0; column < size; column++) {
        if (settled[column]) {
          continue;
        }
        const distance = offset + costs[row * size + column] - prices[column];
        if (!(distance >= distances[column])) {
          distances[column] = distance;
          predecessors[column] = through;
        }
        if (nearest === NONE || distances[column] < distances[nearest]) {
          nearest = column;
        }
      }
      if (rowOf[nearest] === NONE) {
        return nearest;
      }
      settled[nearest] = 1;
      through = nearest;
      row = rowOf[nearest];
      offset = distances[nearest] - (costs[row * size + nearest] - prices[nearest]);
    }
  }

  for (let source = 0; source < size; source++) {
    const end = search(source);
    for (let column = 0; column < size; column++) {
      prices[column] += settled[column] ? distances[column] - distances[end] : 0;
    }
    for (let column = end; column !== NONE; column = predecessors[column]) {
      rowOf[column] = predecessors[column] === NONE ? source : rowOf[predecessors[column]];
    }
  }
  return prices;
}

/**
 * The largest <costs, X - Z> over doubly stochastic Z, for a doubly stochastic X. It is a sum of
 * reduced costs, none negative, so any prices at all would give an upper bound.
 */
export function assignmentGap(costs: Float64Array, x: Float64Array, size: number): number {
  if (!costs.every(Number.isFinite)) {
    return NaN;
  }
  const prices = columnPrices(costs, size);
  let gap = 0;
  for (let first = 0; first < costs.length; first += size) {
    let least = Infinity;
    for (let column = 0; column < size; column++) {
      least = Math.min(least, costs[first + column] - prices[column]);
    }
    for (let column = 0; column < size; column++) {
      gap += (costs[first + column] - prices[column] - least) * x[first + column];
    }
  }
  return gap;
}
