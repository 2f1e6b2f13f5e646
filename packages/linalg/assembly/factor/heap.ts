/** A binary heap of nodes, the largest gain first, in which gains may rise. */
import { Integers, takeBytes, takeIntegers } from './arrays';

@unmanaged
export class Heap {
  length: i32;
  nodes: Integers;
  /** These two are by node, and mean something only while it is in the heap. */
  gains: Integers;
  places: Integers;
}

export function takeHeap(capacity: i32): Heap {
  const heap = changetype<Heap>(takeBytes(offsetof<Heap>()));
  heap.length = 0;
  heap.nodes = takeIntegers(capacity);
  heap.gains = takeIntegers(capacity);
  heap.places = takeIntegers(capacity);
  return heap;
}

function put(heap: Heap, node: i32, place: i32): void {
  heap.nodes[place] = node;
  heap.places[node] = place;
}

/** Among equal gains the node touched last comes first, which keeps a search in one place. */
export function raiseGain(heap: Heap, node: i32, amount: i32): void {
  const gain = heap.gains[node] + amount;
  let place = heap.places[node];
  heap.gains[node] = gain;
  while (place > 0) {
    const above = (place - 1) >> 1;
    if (heap.gains[heap.nodes[above]] > gain) {
      break;
    }
    put(heap, heap.nodes[above], place);
    place = above;
  }
  put(heap, node, place);
}

export function insert(heap: Heap, node: i32, gain: i32): void {
  heap.gains[node] = 0;
  heap.places[node] = heap.length++;
  raiseGain(heap, node, gain);
}

export function removeBest(heap: Heap): i32 {
  const nodes = heap.nodes;
  const gains = heap.gains;
  const best = nodes[0];
  heap.length--;
  const last = nodes[heap.length];
  let place = 0;
  for (let below = 1; below < heap.length; below = 2 * place + 1) {
    // The entry just beyond the heap is `last` itself, which stops the descent if it is chosen.
    below += <i32>(gains[nodes[below + 1]] > gains[nodes[below]]);
    if (gains[nodes[below]] <= gains[last]) {
      break;
    }
    put(heap, nodes[below], place);
    place = below;
  }
  put(heap, last, place);
  return best;
}
