/**
 * The quotient graph of a symmetric elimination (George and Liu, "The evolution of the minimum
 * degree ordering algorithm").
 *
 * A node starts as a variable. Once eliminated it is an element, which stands for the clique of
 * its neighbours. The lists of live nodes never need more room in all than the matrix did.
 */
import { Integers, takeBytes, takeIntegers } from './arrays';
import { Pattern } from './pattern';

/** The mark of an element that a later one has swallowed. */
export const ABSORBED: i32 = 0;
/** The mark that every live node starts with. */
export const UNMARKED: i32 = 1;

@unmanaged
export class Node {
  /** The next node in its queue bucket or, during an elimination, its hash bucket. */
  next: Node | null;
  /** The address of the pointer that leads to this node in that bucket. */
  link: usize;
  /** A variable lists its elements and then its variables; an element lists its variables. */
  list: Nodes;
  length: i32;
  elementCount: i32;
  /**
   * How many rows a variable stands for. It is negated while the variable is in the newest
   * element, and zero for every node that is not a live variable.
   */
  weight: i32;
  /** A bound on a variable's external degree; the total weight of an element. */
  degree: i32;
  mark: i32;
  /** The row of the matrix. */
  index: i32;
  /** A ring through the rows that have been merged with this one. */
  nextMember: Node;
}

@unmanaged
export class Nodes {
  @inline
  @operator('[]')
  get(index: i32): Node {
    return load<Node>(this.address(index));
  }

  @inline
  @operator('[]=')
  set(index: i32, node: Node): void {
    store<Node>(this.address(index), node);
  }

  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + ((<usize>index) << 2);
  }

  @inline
  from(index: i32): Nodes {
    return changetype<Nodes>(this.address(index));
  }
}

@unmanaged
export class Graph {
  size: i32;
  nodes: usize;
  /** The lists lie between `firstList` and `freeSpace`, and may grow to `limit`. */
  firstList: Nodes;
  freeSpace: Nodes;
  limit: usize;
  /** Above the mark of every node. */
  stamp: i32;

  @inline
  node(index: i32): Node {
    return changetype<Node>(this.nodes + <usize>index * offsetof<Node>());
  }
}

/** The heads of `count` empty linked lists. */
export function takeBuckets(count: i32): Nodes {
  const buckets = takeIntegers(count);
  buckets.clear(count);
  return changetype<Nodes>(buckets);
}

/** Makes the nodes, with empty lists of the right capacity. Dense rows get no weight. */
function createNodes(graph: Graph, degrees: Integers, denseDegree: i32): void {
  let list = graph.firstList;
  for (let index = 0; index < graph.size; index++) {
    const node = graph.node(index);
    const isSparse = degrees[index] <= denseDegree;
    node.list = list;
    node.length = 0;
    node.elementCount = 0;
    node.weight = isSparse ? 1 : 0;
    node.mark = UNMARKED;
    node.index = index;
    node.nextMember = node;
    list = list.from(isSparse ? degrees[index] : 0);
  }
  graph.freeSpace = list;
}

function connectNodes(graph: Graph, pattern: Pattern): void {
  const starts = pattern.starts;
  const rows = pattern.rows;
  for (let column = 0; column < graph.size; column++) {
    const node = graph.node(column);
    if (node.weight == 0) {
      continue;
    }
    const list = node.list;
    const end = starts[column + 1];
    let length = 0;
    for (let entry = starts[column]; entry < end; entry++) {
      const neighbour = graph.node(rows[entry]);
      if (neighbour != node && neighbour.weight != 0) {
        list[length++] = neighbour;
        neighbour.list[neighbour.length++] = node;
      }
    }
    node.length = length;
  }
}

/** The graph of the pattern, without the rows of more than `denseDegree` entries. */
export function buildGraph(pattern: Pattern, denseDegree: i32): Graph {
  const size = pattern.size;
  // Two cells for each entry, and spare ones so that compaction is rare.
  const capacity = 3 * pattern.starts[size];
  const graph = changetype<Graph>(takeBytes(offsetof<Graph>()));
  graph.size = size;
  graph.nodes = takeBytes(<usize>size * offsetof<Node>());
  graph.firstList = changetype<Nodes>(takeBytes((<usize>capacity) << 2));
  graph.limit = graph.firstList.address(capacity);
  graph.stamp = UNMARKED + 1;
  createNodes(graph, pattern.degrees, denseDegree);
  // Dense neighbours leave gaps in the lists, and compaction must not find an odd value there.
  memory.fill(
    graph.firstList.address(0),
    0,
    graph.freeSpace.address(0) - graph.firstList.address(0),
  );
  connectNodes(graph, pattern);
  return graph;
}

/** Slides the live lists together. A node whose length is zero has no list. */
export function compactLists(graph: Graph): void {
  // Each list's first cell is swapped for its owner's address plus one: no other cell is odd.
  for (let index = 0; index < graph.size; index++) {
    const node = graph.node(index);
    if (node.length > 0) {
      const list = node.list;
      node.list = changetype<Nodes>(list[0]);
      list[0] = changetype<Node>(changetype<usize>(node) + 1);
    }
  }
  let source = graph.firstList;
  let target = graph.firstList;
  while (source.address(0) < graph.freeSpace.address(0)) {
    const cell = changetype<usize>(source[0]);
    if ((cell & 1) == 0) {
      source = source.from(1);
      continue;
    }
    const owner = changetype<Node>(cell - 1);
    const length = owner.length;
    source[0] = changetype<Node>(owner.list);
    owner.list = target;
    for (let place = 0; place < length; place++) {
      target[place] = source[place];
    }
    source = source.from(length);
    target = target.from(length);
  }
  graph.freeSpace = target;
}

/** Starts the stamps again. */
export function resetMarks(graph: Graph): void {
  for (let index = 0; index < graph.size; index++) {
    const node = graph.node(index);
    node.mark = min(node.mark, UNMARKED);
  }
  graph.stamp = UNMARKED + 1;
}

/** Makes `kept` stand for the rows of `merged` too. Their weights must have the same sign. */
export function mergeVariables(kept: Node, merged: Node): void {
  const following = kept.nextMember;
  kept.nextMember = merged.nextMember;
  merged.nextMember = following;
  kept.weight += merged.weight;
  merged.weight = 0;
  merged.length = 0;
}
