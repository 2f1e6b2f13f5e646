/** The two blocks in the order of a sweep, with the points that hold them. */
import type { Block, TwoBlockView } from '@proxloop/core';
import {
  BlockStep,
  type BlockPoint,
  type SaddleContext,
  type SaddlePoint,
} from '@proxloop/multi-ppa';

export interface SweptBlock {
  readonly block: Block;
  readonly step: BlockStep;
  readonly current: BlockPoint;
  readonly next: BlockPoint;
}

function allocate({ first, second, offset }: TwoBlockView) {
  const columns = first.dimension + second.dimension;
  const rows = offset.length;
  const all = new Float64Array(columns + 3 * rows);
  const section = (index: number) =>
    all.subarray(columns + index * rows, columns + (index + 1) * rows);
  return {
    all,
    primal: all.subarray(0, columns),
    multiplier: section(0),
    first: { x: all.subarray(0, first.dimension), image: section(1) },
    second: { x: all.subarray(first.dimension, columns), image: section(2) },
  };
}

/**
 * The first block leads, as in the paper, unless only its operator is a multiple of the identity: the
 * trailing step is then exact at no cost.
 */
export function startBlocks(view: TwoBlockView, context: SaddleContext) {
  const point = allocate(view);
  const resolved = allocate(view);
  const start = view.startingPoint(context.start);
  const [first, second] = (['first', 'second'] as const).map((name): SweptBlock => {
    const { simple, operator } = view[name];
    const smooth = name === 'second' ? view.smooth : undefined;
    const step = new BlockStep({ simple, smooth, operator }, context);
    point[name].x.set(start[name]);
    step.multiply(point[name]);
    return { block: view[name], step, current: point[name], next: resolved[name] };
  });
  point.multiplier.set(start.multiplier);
  resolved.all.set(point.all);
  const swapped =
    view.first.multipleOfIdentity !== undefined && view.second.multipleOfIdentity === undefined;
  const blocks = { first: first.next.x, second: second.next.x, multiplier: resolved.multiplier };
  return {
    point: point as SaddlePoint,
    resolved: resolved as SaddlePoint,
    leading: swapped ? second : first,
    trailing: swapped ? first : second,
    answer: () => view.pointOf(blocks),
  };
}
