/** The live variables of a quotient graph, in buckets by score. The latest of equals comes first. */
import { Integers, takeBytes } from './arrays';
import { Graph, Node, Nodes, takeBuckets } from './quotient-graph';

@unmanaged
export class Queue {
  graph: Graph;
  buckets: Nodes;
  /** No bucket below this holds a variable. */
  lowestScore: i32;
  /** A row is held back until `stage` has reached its own. */
  stages: Integers | null;
  stage: i32;

  @inline
  add(variable: Node, score: i32): void {
    const ownLink = changetype<usize>(variable) + offsetof<Node>('next');
    const stages = this.stages;
    if (stages != null && stages[variable.index] > this.stage) {
      // A list of its own, from which it can be claimed as from any other.
      variable.next = null;
      variable.link = ownLink;
      return;
    }
    const bucket = this.buckets.address(score);
    const first = load<Node | null>(bucket);
    variable.next = first;
    variable.link = bucket;
    if (first != null) {
      first.link = ownLink;
    }
    store<Node>(bucket, variable);
    this.lowestScore = min(this.lowestScore, score);
  }
}

/** An empty queue, for scores below the graph's size. */
export function takeQueue(graph: Graph, stages: Integers | null): Queue {
  const queue = changetype<Queue>(takeBytes(offsetof<Queue>()));
  queue.graph = graph;
  queue.buckets = takeBuckets(graph.size + 1);
  queue.lowestScore = graph.size;
  queue.stages = stages;
  queue.stage = 0;
  return queue;
}

/** Takes a variable out of the queue, and flags it as a member of the newest element. */
export function claim(variable: Node): void {
  const next = variable.next;
  store<Node | null>(variable.link, next);
  if (next != null) {
    next.link = variable.link;
  }
  variable.weight = -variable.weight;
}

function beginNextStage(queue: Queue): void {
  const graph = queue.graph;
  queue.stage++;
  queue.lowestScore = graph.size;
  for (let index = 0; index < graph.size; index++) {
    const variable = graph.node(index);
    if (variable.weight > 0) {
      queue.add(variable, variable.degree);
    }
  }
}

/** Claims the variable of least score. The graph must have a live one. */
export function claimPivot(queue: Queue): Node {
  const buckets = queue.buckets;
  let score = queue.lowestScore;
  while (changetype<usize>(buckets[score]) == 0) {
    score++;
    if (score >= queue.graph.size) {
      beginNextStage(queue);
      score = queue.lowestScore;
    }
  }
  queue.lowestScore = score;
  const pivot = buckets[score];
  claim(pivot);
  return pivot;
}
