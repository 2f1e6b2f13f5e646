/**
 * The top levels of a nested dissection, with separators found on coarsened graphs (Karypis and
 * Kumar, "A fast and high quality multilevel scheme for partitioning irregular graphs").
 *
 * It orders nothing itself. It gives each row a stage, later for the larger separators, and the
 * greedy ordering then works stage by stage (Liu, "The minimum degree ordering with constraints").
 */
import { allocateFrom, Integers, nextAddress, NONE, takeIntegers } from './arrays';
import { denseDegree } from './minimum-degree';
import { Pattern } from './pattern';
import { growSeparator, refineSeparator, SEPARATOR } from './separator';
import { contract, graphOfPattern, matchHeavyEdges, WeightedGraph } from './weighted-graph';

const LEVELS: i32 = 12;
const SMALLEST_DISSECTED_SIZE: i32 = 200;
const COARSEST_SIZE: i32 = 100;
/** Coarsening ends when a round leaves more than this share of the nodes. */
const STALLED_SHARE: f64 = 0.9;
/** Room for this many graphs as large as the matrix's is asked for, up to MOST_BYTES. */
const GRAPHS_AT_ONCE: f64 = 16;
const MOST_BYTES: f64 = 5e8;

/** A bound on the room for a graph and for all the arrays that one level keeps beside it. */
function levelBytes(size: i32, edgeCount: i32): f64 {
  return 512 + 64 * <f64>size + 8 * <f64>edgeCount;
}

function patternLevelBytes(pattern: Pattern): f64 {
  return levelBytes(pattern.size, 2 * pattern.starts[pattern.size]);
}

export function dissectionBytes(pattern: Pattern): usize {
  return <usize>min(GRAPHS_AT_ONCE * patternLevelBytes(pattern), MOST_BYTES);
}

/** Graphs may shrink slowly, so the depth that memory allows cannot be known in advance. */
function hasRoomBelow(graph: WeightedGraph, limit: usize): bool {
  return <f64>nextAddress() + levelBytes(graph.size, graph.edgeCount()) <= <f64>limit;
}

function findSeparator(graph: WeightedGraph, parts: Integers, limit: usize): void {
  if (graph.size <= COARSEST_SIZE || !hasRoomBelow(graph, limit)) {
    growSeparator(graph, parts);
    return;
  }
  const scratch = nextAddress();
  const images = takeIntegers(graph.size);
  const mates = parts;
  matchHeavyEdges(graph, mates, 2 + (2 * graph.totalWeight) / COARSEST_SIZE);
  const coarse = contract(graph, mates, images);
  const coarseParts = takeIntegers(coarse.size);
  if (<f64>coarse.size > STALLED_SHARE * <f64>graph.size) {
    growSeparator(coarse, coarseParts);
  } else {
    findSeparator(coarse, coarseParts, limit);
  }
  for (let node = 0; node < graph.size; node++) {
    parts[node] = coarseParts[images[node]];
  }
  allocateFrom(scratch);
  refineSeparator(graph, parts);
}

/** Fills in the stages of the nodes in one part of a graph: `level` for the part's separator. */
function dissectPart(
  graph: WeightedGraph,
  parts: Integers,
  part: i32,
  level: i32,
  stages: Integers,
  limit: usize,
): void {
  if (!hasRoomBelow(graph, limit)) {
    return;
  }
  const scratch = nextAddress();
  const images = takeIntegers(graph.size);
  const mates = takeIntegers(graph.size);
  for (let node = 0; node < graph.size; node++) {
    mates[node] = parts[node] == part ? node : NONE;
  }
  const piece = contract(graph, mates, images);
  const pieceStages = takeIntegers(piece.size);
  pieceStages.clear(piece.size);
  if (piece.size >= SMALLEST_DISSECTED_SIZE) {
    const pieceParts = takeIntegers(piece.size);
    findSeparator(piece, pieceParts, limit);
    for (let node = 0; node < piece.size; node++) {
      pieceStages[node] = pieceParts[node] == SEPARATOR ? level : 0;
    }
    if (level > 1) {
      dissectPart(piece, pieceParts, 0, level - 1, pieceStages, limit);
      dissectPart(piece, pieceParts, 1, level - 1, pieceStages, limit);
    }
  }
  for (let node = 0; node < graph.size; node++) {
    if (parts[node] == part) {
      stages[node] = pieceStages[images[node]];
    }
  }
  allocateFrom(scratch);
}

/** Fills in the stages, with no more scratch than `bytes`. Short of room, it goes less deep. */
export function dissect(pattern: Pattern, stages: Integers, bytes: usize): void {
  stages.clear(pattern.size);
  if (patternLevelBytes(pattern) > <f64>bytes) {
    return;
  }
  const scratch = nextAddress();
  const graph = graphOfPattern(pattern);
  const parts = takeIntegers(graph.size);
  for (let node = 0; node < graph.size; node++) {
    parts[node] = pattern.degrees[node] > denseDegree(graph.size) ? SEPARATOR : 0;
  }
  dissectPart(graph, parts, 0, LEVELS, stages, scratch + bytes);
  allocateFrom(scratch);
}
