/**
 * A fill-reducing order by greedy elimination on the quotient graph.
 *
 * The degree bounds, aggressive absorption and mass elimination are those of Amestoy, Davis and
 * Duff, "An approximate minimum degree ordering algorithm". The pivot is the variable of least
 * degree, or of least approximate mean fill as in Rothberg and Eisenstat, "Node selection
 * strategies for bottom-up sparse matrix ordering". Dense rows are set aside and ordered last.
 */
import { allocateFrom, Integers, nextAddress, takeBytes } from './arrays';
import { Pattern } from './pattern';
import { claim, claimPivot, Queue, takeQueue } from './pivot-queue';
import {
  ABSORBED,
  buildGraph,
  compactLists,
  Graph,
  mergeVariables,
  Node,
  Nodes,
  resetMarks,
  takeBuckets,
} from './quotient-graph';
import { fileByHash, mergeTwins } from './supervariables';

/** A row is dense above this many times the square root of the size. */
const DENSE_ROW_FACTOR: f64 = 10;

export const enum Score {
  Degree,
  MeanFill,
}

@unmanaged
class Ordering {
  graph: Graph;
  score: Score;
  queue: Queue;
  hashTable: Nodes;
  permutation: Integers;
  orderedCount: i32;
  /** The total weight of the live variables. */
  remaining: i32;
  largestElement: i32;
}

export function denseDegree(size: i32): i32 {
  return <i32>(DENSE_ROW_FACTOR * sqrt(<f64>size));
}

/** Turns the pivot into an element: the union of its variables and of its elements, now absorbed. */
function formElement(graph: Graph, pivot: Node): void {
  const elementCount = pivot.elementCount;
  if (elementCount > 0 && graph.freeSpace.address(pivot.degree) > graph.limit) {
    compactLists(graph);
  }
  const neighbours = pivot.list;
  const members = elementCount > 0 ? graph.freeSpace : neighbours;
  let length = 0;
  let weight = 0;
  for (let turn = 0; turn <= elementCount; turn++) {
    let list = neighbours.from(elementCount);
    let count = pivot.length - elementCount;
    if (turn < elementCount) {
      const element = neighbours[turn];
      list = element.list;
      count = element.length;
      element.mark = ABSORBED;
      element.length = 0;
    }
    for (let place = 0; place < count; place++) {
      const variable = list[place];
      if (variable.weight > 0) {
        weight += variable.weight;
        claim(variable);
        members[length++] = variable;
      }
    }
  }
  if (elementCount > 0) {
    graph.freeSpace = members.from(length);
  }
  pivot.list = members;
  pivot.length = length;
  pivot.degree = weight;
}

/** Marks each element that meets the pivot's with `stamp` plus its weight outside the pivot's. */
function measureOverlaps(pivot: Node, stamp: i32): void {
  const members = pivot.list;
  for (let member = 0; member < pivot.length; member++) {
    const variable = members[member];
    const list = variable.list;
    const elementCount = variable.elementCount;
    const negatedWeight = variable.weight;
    for (let place = 0; place < elementCount; place++) {
      const element = list[place];
      const mark = element.mark;
      const outside = select<i32>(mark, stamp + element.degree, mark >= stamp) + negatedWeight;
      element.mark = select<i32>(ABSORBED, outside, mark == ABSORBED);
    }
  }
}

/**
 * Prunes a member's list, puts the pivot at its head, and bounds its degree outside the pivot's
 * element. Returns whether it may be the twin of an earlier member.
 */
function updateMember(ordering: Ordering, pivot: Node, variable: Node, stamp: i32): bool {
  const list = variable.list;
  const elementCount = variable.elementCount;
  const length = variable.length;
  let kept = 0;
  let degree = 0;
  let sum: u32 = 0;
  for (let place = 0; place < elementCount; place++) {
    const element = list[place];
    const outside = element.mark - stamp;
    if (outside > 0) {
      degree = min(degree + outside, ordering.remaining);
      sum += changetype<u32>(element);
      list[kept++] = element;
    } else {
      element.mark = ABSORBED;
      element.length = 0;
    }
  }
  const keptElements = kept;
  for (let place = elementCount; place < length; place++) {
    const neighbour = list[place];
    if (neighbour.weight > 0) {
      degree += neighbour.weight;
      sum += changetype<u32>(neighbour);
      list[kept++] = neighbour;
    }
  }
  if (kept == 0) {
    // Mass elimination: a variable with no other neighbour can follow the pivot without fill.
    pivot.degree += variable.weight;
    mergeVariables(pivot, variable);
    return false;
  }
  // There is room, since the list has lost the pivot or an element that the pivot absorbed.
  list[kept] = list[keptElements];
  list[keptElements] = list[0];
  list[0] = pivot;
  variable.elementCount = keptElements + 1;
  variable.length = kept + 1;
  variable.degree = min(variable.degree, degree);
  return fileByHash(ordering.hashTable, pivot.length, variable, sum);
}

/**
 * The pairs of a variable's neighbours that do not yet lie together in a known clique, per row
 * eliminated. The square root brings this to the scale of a degree, so that one queue serves both.
 */
function meanFillScore(degree: i32, clique: i32, weight: i32): i32 {
  const fill = <f64>(degree - clique) * <f64>(degree + clique - 1);
  return <i32>sqrt(fill / <f64>weight);
}

/** Returns the surviving members to the queue with their new degrees, and drops the rest. */
function requeueMembers(ordering: Ordering, pivot: Node): void {
  const members = pivot.list;
  let kept = 0;
  for (let member = 0; member < pivot.length; member++) {
    const variable = members[member];
    const weight = -variable.weight;
    if (weight == 0) {
      continue;
    }
    // The head of every hash bucket survives, so this leaves the table empty.
    store<usize>(variable.link, 0);
    const degree = min(variable.degree + pivot.degree, ordering.remaining) - weight;
    variable.weight = weight;
    variable.degree = degree;
    const isByDegree = ordering.score == Score.Degree;
    const score = isByDegree ? degree : meanFillScore(degree, pivot.degree - weight, weight);
    ordering.queue.add(variable, score);
    members[kept++] = variable;
  }
  pivot.length = kept;
}

/** Appends the rows that the pivot stands for to the permutation. */
function emitPivot(ordering: Ordering, pivot: Node): void {
  let member = pivot;
  do {
    ordering.permutation[ordering.orderedCount++] = member.index;
    member = member.nextMember;
  } while (member != pivot);
  ordering.remaining += pivot.weight;
  pivot.weight = 0;
}

export function eliminateNext(ordering: Ordering): void {
  const graph = ordering.graph;
  if (graph.stamp > i32.MAX_VALUE - 2 * graph.size - 2) {
    resetMarks(graph);
  }
  const pivot = claimPivot(ordering.queue);
  formElement(graph, pivot);
  const stamp = graph.stamp;
  measureOverlaps(pivot, stamp);
  let mayHaveTwins = false;
  for (let member = 0; member < pivot.length; member++) {
    if (updateMember(ordering, pivot, pivot.list[member], stamp)) {
      mayHaveTwins = true;
    }
  }
  ordering.largestElement = max(ordering.largestElement, pivot.degree);
  graph.stamp += ordering.largestElement + 1;
  if (mayHaveTwins) {
    mergeTwins(graph, pivot);
  }
  emitPivot(ordering, pivot);
  requeueMembers(ordering, pivot);
}

/** Queues the sparse rows, and puts the dense ones at the end of the permutation. */
function enqueueVariables(ordering: Ordering): void {
  const graph = ordering.graph;
  ordering.remaining = graph.size;
  for (let index = 0; index < graph.size; index++) {
    const variable = graph.node(index);
    if (variable.weight == 0) {
      ordering.remaining--;
      ordering.permutation[ordering.remaining] = index;
    } else {
      variable.degree = variable.length;
      ordering.queue.add(variable, variable.length);
    }
  }
}

/** Fills in the permutation. Given `stages`, it picks pivots from the earliest stage left. */
export function orderGreedily(
  pattern: Pattern,
  score: Score,
  stages: Integers | null,
  permutation: Integers,
): void {
  const scratch = nextAddress();
  const ordering = changetype<Ordering>(takeBytes(offsetof<Ordering>()));
  ordering.graph = buildGraph(pattern, denseDegree(pattern.size));
  ordering.score = score;
  ordering.queue = takeQueue(ordering.graph, stages);
  ordering.hashTable = takeBuckets(4 * pattern.size);
  ordering.permutation = permutation;
  ordering.orderedCount = 0;
  ordering.largestElement = 0;
  enqueueVariables(ordering);
  while (ordering.remaining > 0) {
    eliminateNext(ordering);
  }
  allocateFrom(scratch);
}
