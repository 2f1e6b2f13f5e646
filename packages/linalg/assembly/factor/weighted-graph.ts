/** Graphs with weights on nodes and edges, and the ways that dissection derives one from another. */
import {
  allocateFrom,
  Integers,
  nextAddress,
  NONE,
  sortByKey,
  takeBytes,
  takeIntegers,
} from './arrays';
import { Pattern } from './pattern';

@unmanaged
export class WeightedGraph {
  size: i32;
  totalWeight: i32;
  weights: Integers;
  starts: Integers;
  neighbours: Integers;
  edgeWeights: Integers;

  /** Each edge counts once at either end. */
  @inline
  edgeCount(): i32 {
    return this.starts[this.size];
  }
}

/** A graph with no nodes yet. */
function takeGraph(mostNodes: i32, mostEdges: i32): WeightedGraph {
  const graph = changetype<WeightedGraph>(takeBytes(offsetof<WeightedGraph>()));
  graph.size = 0;
  graph.totalWeight = 0;
  graph.weights = takeIntegers(mostNodes);
  graph.starts = takeIntegers(mostNodes + 1);
  graph.neighbours = takeIntegers(mostEdges);
  graph.edgeWeights = takeIntegers(mostEdges);
  graph.starts[0] = 0;
  return graph;
}

/** The graph of a pattern, with unit weights. */
export function graphOfPattern(pattern: Pattern): WeightedGraph {
  const size = pattern.size;
  const graph = takeGraph(size, 2 * (pattern.starts[size] - size));
  const starts = graph.starts;
  graph.size = size;
  graph.totalWeight = size;
  // Lists fill from the back, which turns their ends into their starts.
  let total = 0;
  for (let node = 0; node < size; node++) {
    total += pattern.degrees[node];
    starts[node] = total;
    graph.weights[node] = 1;
  }
  starts[size] = total;
  for (let column = 0; column < size; column++) {
    for (let entry = pattern.starts[column]; entry < pattern.starts[column + 1]; entry++) {
      const row = pattern.rows[entry];
      if (row != column) {
        starts[row] -= 1;
        starts[column] -= 1;
        graph.neighbours[starts[row]] = column;
        graph.neighbours[starts[column]] = row;
      }
    }
  }
  for (let edge = 0; edge < total; edge++) {
    graph.edgeWeights[edge] = 1;
  }
  return graph;
}

/** Adds the edges of `node` to the last node of `image`, summing those that meet. */
export function absorbNode(
  image: WeightedGraph,
  graph: WeightedGraph,
  node: i32,
  images: Integers,
  edgeTo: Integers,
): void {
  const own = image.size - 1;
  const firstEdge = image.starts[own];
  const end = graph.starts[node + 1];
  let edgeCount = image.starts[own + 1];
  for (let edge = graph.starts[node]; edge < end; edge++) {
    const other = images[graph.neighbours[edge]];
    if (other == NONE || other == own) {
      continue;
    }
    if (edgeTo[other] >= firstEdge) {
      image.edgeWeights[edgeTo[other]] += graph.edgeWeights[edge];
    } else {
      edgeTo[other] = edgeCount;
      image.neighbours[edgeCount] = other;
      image.edgeWeights[edgeCount] = graph.edgeWeights[edge];
      edgeCount++;
    }
  }
  image.starts[own + 1] = edgeCount;
  image.weights[own] += graph.weights[node];
  image.totalWeight += graph.weights[node];
}

/**
 * The graph in which each node is joined with its mate, which may be itself. A node whose mate is
 * NONE is left out. `images` receives the new number of each node.
 */
export function contract(graph: WeightedGraph, mates: Integers, images: Integers): WeightedGraph {
  let size = 0;
  let edgeCount = 0;
  for (let node = 0; node < graph.size; node++) {
    const mate = mates[node];
    if (mate == NONE) {
      images[node] = NONE;
    } else {
      images[node] = mate < node ? images[mate] : size++;
      edgeCount += graph.starts[node + 1] - graph.starts[node];
    }
  }
  const image = takeGraph(size, edgeCount);
  const scratch = nextAddress();
  const edgeTo = takeIntegers(size);
  edgeTo.fillWithNone(size);
  for (let node = 0; node < graph.size; node++) {
    const mate = mates[node];
    if (mate < node) {
      continue;
    }
    image.weights[image.size] = 0;
    image.starts[image.size + 1] = image.starts[image.size];
    image.size++;
    absorbNode(image, graph, node, images, edgeTo);
    if (mate != node) {
      absorbNode(image, graph, mate, images, edgeTo);
    }
  }
  allocateFrom(scratch);
  return image;
}

/** The unmatched neighbour along the heaviest edge, or the node itself. */
export function chooseMate(
  graph: WeightedGraph,
  node: i32,
  mates: Integers,
  heaviestPair: i32,
): i32 {
  const heaviestMate = heaviestPair - graph.weights[node];
  let mate = node;
  let heaviestEdge = 0;
  for (let edge = graph.starts[node]; edge < graph.starts[node + 1]; edge++) {
    const other = graph.neighbours[edge];
    const isFree = mates[other] == NONE && graph.weights[other] <= heaviestMate;
    if (isFree && graph.edgeWeights[edge] > heaviestEdge) {
      heaviestEdge = graph.edgeWeights[edge];
      mate = other;
    }
  }
  return mate;
}

/** Pairs nodes along heavy edges. Those with few neighbours, and so few chances, choose first. */
export function matchHeavyEdges(graph: WeightedGraph, mates: Integers, heaviestPair: i32): void {
  const scratch = nextAddress();
  const degrees = takeIntegers(graph.size);
  for (let node = 0; node < graph.size; node++) {
    degrees[node] = graph.starts[node + 1] - graph.starts[node];
  }
  const order = sortByKey(graph.size, degrees);
  mates.fillWithNone(graph.size);
  for (let turn = 0; turn < graph.size; turn++) {
    const node = order[turn];
    if (mates[node] == NONE) {
      const mate = chooseMate(graph, node, mates, heaviestPair);
      mates[node] = mate;
      mates[mate] = node;
    }
  }
  allocateFrom(scratch);
}
