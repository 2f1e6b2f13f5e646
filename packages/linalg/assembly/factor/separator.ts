/**
 * Grows and improves a vertex separator by moving its nodes to one side, which pulls their
 * neighbours in from the other (Ashcraft and Liu, "A partition improvement algorithm for
 * generalized nested dissection").
 */
import { allocateFrom, Integers, nextAddress, takeBytes, takeIntegers } from './arrays';
import { Heap, insert, raiseGain, removeBest, takeHeap } from './heap';
import { WeightedGraph } from './weighted-graph';

/** The part of a node that is on neither side 0 nor side 1. */
export const SEPARATOR: i32 = 2;

/** A sweep gives up after this many moves without a better separator. */
const PATIENCE: i32 = 200;
const MOST_SWEEPS: i32 = 10;
/** How many starting points are tried for a first separator. */
const SEEDS: i32 = 6;

@unmanaged
class Search {
  graph: WeightedGraph;
  parts: Integers;
  partWeights: Integers;
  /** The separator's nodes, by how much lighter it gets when they move. */
  heap: Heap;
  /** The nodes that have changed part during this sweep, in order. Each does so twice at most. */
  history: Integers;
  historyLength: i32;

  @inline
  assign(node: i32, part: i32): void {
    this.partWeights[this.parts[node]] -= this.graph.weights[node];
    this.partWeights[part] += this.graph.weights[node];
    this.parts[node] = part;
  }
}

function startSearch(graph: WeightedGraph, parts: Integers): Search {
  const search = changetype<Search>(takeBytes(offsetof<Search>()));
  search.graph = graph;
  search.parts = parts;
  search.partWeights = takeIntegers(3);
  search.heap = takeHeap(graph.size);
  search.history = takeIntegers(2 * graph.size);
  search.partWeights.clear(3);
  for (let node = 0; node < graph.size; node++) {
    search.partWeights[parts[node]] += graph.weights[node];
  }
  return search;
}

/** The separator's weight for each pair of nodes that it parts, which favours balance. */
function costOf(search: Search): f64 {
  const weights = search.partWeights;
  return <f64>(weights[SEPARATOR] + 1) / (<f64>weights[0] * <f64>weights[1] + 1e-3);
}

function gainOf(search: Search, node: i32, farSide: i32): i32 {
  const graph = search.graph;
  let gain = graph.weights[node];
  for (let edge = graph.starts[node]; edge < graph.starts[node + 1]; edge++) {
    const other = graph.neighbours[edge];
    gain -= search.parts[other] == farSide ? graph.weights[other] : 0;
  }
  return gain;
}

export function pullIntoSeparator(search: Search, node: i32): void {
  const graph = search.graph;
  const farSide = search.parts[node];
  const weight = graph.weights[node];
  let gain = weight;
  search.assign(node, SEPARATOR);
  search.history[search.historyLength++] = node;
  for (let edge = graph.starts[node]; edge < graph.starts[node + 1]; edge++) {
    const other = graph.neighbours[edge];
    if (search.parts[other] == SEPARATOR) {
      raiseGain(search.heap, other, weight);
    } else if (search.parts[other] == farSide) {
      gain -= graph.weights[other];
    }
  }
  insert(search.heap, node, gain);
}

function moveBestNode(search: Search, side: i32): void {
  const graph = search.graph;
  const node = removeBest(search.heap);
  search.assign(node, side);
  search.history[search.historyLength++] = node;
  for (let edge = graph.starts[node]; edge < graph.starts[node + 1]; edge++) {
    if (search.parts[graph.neighbours[edge]] == 1 - side) {
      pullIntoSeparator(search, graph.neighbours[edge]);
    }
  }
}

/** Moves nodes to `side`, even for the worse, then returns to the best point. Says if it gained. */
function sweep(search: Search, side: i32): bool {
  search.heap.length = 0;
  search.historyLength = 0;
  for (let node = 0; node < search.graph.size; node++) {
    if (search.parts[node] == SEPARATOR) {
      insert(search.heap, node, gainOf(search, node, 1 - side));
    }
  }
  let bestCost = costOf(search);
  let bestLength = 0;
  let idleMoves = 0;
  while (search.heap.length > 0 && idleMoves < PATIENCE) {
    moveBestNode(search, side);
    idleMoves++;
    if (costOf(search) < bestCost) {
      bestCost = costOf(search);
      bestLength = search.historyLength;
      idleMoves = 0;
    }
  }
  for (let step = search.historyLength - 1; step >= bestLength; step--) {
    const node = search.history[step];
    search.assign(node, search.parts[node] == side ? SEPARATOR : 1 - side);
  }
  return bestLength > 0;
}

/** Sweeps to each side in turn until neither gains. Returns the cost. */
export function refineSeparator(graph: WeightedGraph, parts: Integers): f64 {
  const scratch = nextAddress();
  const search = startSearch(graph, parts);
  let side = search.partWeights[0] < search.partWeights[1] ? 0 : 1;
  let failures = 0;
  for (let count = 0; count < MOST_SWEEPS; count++) {
    failures = sweep(search, side) ? 0 : failures + 1;
    side = 1 - side;
    if (failures == 2) {
      break;
    }
  }
  allocateFrom(scratch);
  return costOf(search);
}

/** Grows side 1 from a seed until it is the heavier, moving on when a component runs out. */
function growFrom(graph: WeightedGraph, parts: Integers, seed: i32): void {
  const scratch = nextAddress();
  parts.clear(graph.size);
  const search = startSearch(graph, parts);
  search.historyLength = 0;
  while (search.partWeights[1] < search.partWeights[0]) {
    if (search.heap.length == 0) {
      while (parts[seed] != 0) {
        seed = (seed + 1) % graph.size;
      }
      pullIntoSeparator(search, seed);
    }
    moveBestNode(search, 1);
  }
  allocateFrom(scratch);
}

/** The best of a few separators grown from scratch. Meant for small graphs. */
export function growSeparator(graph: WeightedGraph, parts: Integers): void {
  const scratch = nextAddress();
  const trial = takeIntegers(graph.size);
  let bestCost: f64 = Infinity;
  for (let attempt = 0; attempt < SEEDS; attempt++) {
    growFrom(graph, trial, (attempt * graph.size) / SEEDS);
    const cost = refineSeparator(graph, trial);
    if (cost < bestCost) {
      bestCost = cost;
      parts.copy(trial, graph.size);
    }
  }
  allocateFrom(scratch);
}
