/**
 * Finds variables of the newest element that have the same neighbours, and merges them. Candidates
 * meet in a hash table, as in Ashcraft, "Compressed graphs and the minimum degree algorithm".
 */
import { Graph, mergeVariables, Node, Nodes } from './quotient-graph';

/** 2^32 divided by the golden ratio, which spreads sums of addresses over the high bits. */
const HASH_MULTIPLIER: u32 = 0x9e3779b1;

/**
 * Files a variable under the sum of its neighbours' addresses, and says if the bucket was taken.
 * The table needs four buckets for each of the `candidates`, and only that many are touched.
 */
export function fileByHash(table: Nodes, candidates: i32, variable: Node, sum: u32): bool {
  const bucket = table.address(<i32>((sum * HASH_MULTIPLIER) >>> (clz(candidates) - 1)));
  const occupant = load<Node | null>(bucket);
  variable.next = occupant;
  variable.link = bucket;
  store<Node>(bucket, variable);
  return occupant != null;
}

function markNeighbours(variable: Node, stamp: i32): void {
  const list = variable.list;
  // The first neighbour is the newest element, which all candidates share.
  for (let place = 1; place < variable.length; place++) {
    list[place].mark = stamp;
  }
}

function hasOnlyMarkedNeighbours(variable: Node, stamp: i32): bool {
  const list = variable.list;
  for (let place = 1; place < variable.length; place++) {
    if (list[place].mark != stamp) {
      return false;
    }
  }
  return true;
}

/** Merges into `variable` its twins further along its bucket. */
function mergeTwinsOf(graph: Graph, variable: Node): void {
  let stamp = 0;
  let other = variable;
  while (other.next != null) {
    other = other.next!;
    if (other.length != variable.length || other.elementCount != variable.elementCount) {
      continue;
    }
    if (stamp == 0) {
      stamp = graph.stamp++;
      markNeighbours(variable, stamp);
    }
    if (hasOnlyMarkedNeighbours(other, stamp)) {
      mergeVariables(variable, other);
    }
  }
}

/** Merges the twins among the element's variables, which must all have been filed. */
export function mergeTwins(graph: Graph, element: Node): void {
  const list = element.list;
  // Backwards, so that the head of each bucket comes first and meets all the others.
  for (let place = element.length - 1; place >= 0; place--) {
    const variable = list[place];
    if (variable.weight != 0 && variable.next != null) {
      mergeTwinsOf(graph, variable);
    }
  }
}
