/**
 * The two small programs over a set of cuts, posed to an inner solver of `quadratic` problems. Each
 * is shifted and scaled so that its answer has about unit size, however near the optimum it is.
 */
import {
  emptyMatrix,
  quadraticJudge,
  type InnerLoop,
  type Method,
  type Partners,
  type Point,
  type QuadraticView,
  type Step,
} from '@proxloop/core';
import { allFinite, combine, norm2, SparseMatrix } from '@proxloop/linalg';
import type { LagrangianCut, VariableBox } from '../contracts.js';
import { aggregateOf, clamp, heightAt, levelBound } from './cuts.js';

type Work<Answer> = Generator<undefined, Answer, undefined>;

/** A bound this many times further away than the worst cut is left out of a projection. */
const FAR = 1e7;
const UNIT_TOLERANCE = { absolute: 1, relative: 1 };

/** What a method that poses these programs declares. */
export const posesPrograms = { quadratic: { gives: ['programError'] } } satisfies NonNullable<
  Method['poses']
>['forms'];

export const programSlots = {
  inner: {
    use: 'proximal-multipliers',
    raySearch: false,
    inner: { use: 'mehrotra', start: 'origin', stabilization: 'guarded' },
    stepSize: { proximity: 'vanishing' },
  },
  criterion: 'program-accuracy',
};

export function programCaveats({ criterion }: Partners): string[] {
  return criterion!.traits.includes('accurate-program')
    ? []
    : [`its rates assume exact projections, which '${criterion!.name}' does not ensure.`];
}

/** A polyhedron, stated by cuts. */
export interface CutSet {
  readonly cuts: readonly LagrangianCut[];
  readonly box: VariableBox;
  /** eta. */
  readonly level: number;
  /** The set is that of the points of the box where no cut is above this. */
  readonly height: number;
}

function denseRows(rows: number, columns: number, entry: (row: number, column: number) => number) {
  const starts = Int32Array.from({ length: columns + 1 }, (_, column) => column * rows);
  const indices = new Int32Array(rows * columns);
  const values = new Float64Array(rows * columns);
  for (let place = 0, column = 0; column < columns; column++) {
    for (let row = 0; row < rows; row++, place++) {
      indices[place] = row;
      values[place] = entry(row, column);
    }
  }
  return new SparseMatrix(rows, columns, starts, indices, values);
}

function identityMatrix(size: number): SparseMatrix {
  const counting = Int32Array.from({ length: size + 1 }, (_, index) => index);
  return new SparseMatrix(
    size,
    size,
    counting,
    counting.slice(0, size),
    new Float64Array(size).fill(1),
  );
}

/** The best point that the inner solver finds, even if it then gives up. */
function* solve(
  inner: InnerLoop,
  view: QuadraticView,
  errorOf: (step: Step) => number,
): Work<Required<Omit<Point, 'z'>>> {
  const best = { x: new Float64Array(view.A.columns), y: new Float64Array(view.A.rows) };
  let least = Infinity;
  const lift = (step: Step): Step => {
    const error = step.y && allFinite(step.x) && allFinite(step.y) ? errorOf(step) : Infinity;
    if (error < least) {
      least = error;
      best.x.set(step.x);
      best.y.set(step.y!);
    }
    return { x: step.x, measures: { programError: () => error } };
  };
  const start = { x: best.x.slice(), warm: false };
  yield* inner.attempt({ forms: { quadratic: () => ({ view, start, lift }) } });
  return best;
}

/** Writes the point of the set nearest to `centre`. Returns the mean of the cuts that hold it there. */
export function* project(
  inner: InnerLoop,
  set: CutSet,
  centre: Float64Array,
  out: Float64Array,
): Work<LagrangianCut | undefined> {
  const { box, level, height } = set;
  const cuts = set.cuts.filter(({ slope }) => norm2(slope) > 0);
  const norms = Float64Array.from(cuts, ({ slope }) => norm2(slope));
  const depthsAt = (x: Float64Array) =>
    norms.map((norm, row) => (heightAt(cuts[row], x, level) - height) / norm);
  const depths = depthsAt(centre);
  const unit = depths.reduce((deepest, depth) => Math.max(deepest, depth), 0);
  if (!(unit > 0)) {
    out.set(centre);
    return undefined;
  }
  // Polyak's step onto the deepest cut is the answer if it breaks nothing else.
  const deepest = depths.indexOf(unit);
  combine(1, centre, -unit / norms[deepest], cuts[deepest].slope, out);
  const inBox = out.every((entry, index) => entry >= box.lower[index] && entry <= box.upper[index]);
  if (inBox && depthsAt(out).every((depth, row) => row === deepest || depth <= 0)) {
    return cuts[deepest];
  }
  const near = (bound: number) => (Math.abs(bound) > FAR ? bound * Infinity : bound);
  const shifted = (bounds: Float64Array) =>
    bounds.map((bound, index) => near((bound - centre[index]) / unit));
  const view: QuadraticView = {
    P: identityMatrix(centre.length),
    q: new Float64Array(centre.length),
    constant: 0,
    A: denseRows(cuts.length, centre.length, (row, column) => cuts[row].slope[column] / norms[row]),
    lower: new Float64Array(cuts.length).fill(-Infinity),
    upper: depths.map((depth) => Math.min(-depth / unit, FAR)),
    xLower: shifted(box.lower),
    xUpper: shifted(box.upper),
  };
  const { x, y } = yield* solve(
    inner,
    view,
    ({ x, y }) => quadraticJudge(view)({ x, y }, UNIT_TOLERANCE).excess,
  );
  combine(1, centre, unit, x, out);
  clamp(out, box);
  return aggregateOf(
    cuts,
    y.map((multiplier, row) => multiplier / norms[row]),
  );
}

/**
 * The mean of the cuts that is highest at its lowest on the box, as far as `height`: the dual of
 * minimising their maximum. `gap` is the scale of the differences that matter.
 */
export function* highestCut(
  inner: InnerLoop,
  set: CutSet,
  centre: Float64Array,
  gap: number,
): Work<LagrangianCut | undefined> {
  const { cuts, box, level, height } = set;
  if (cuts.length === 1) {
    return cuts[0];
  }
  const size = centre.length;
  const norms = Float64Array.from(cuts, ({ slope }) => Math.max(norm2(slope), gap));
  // The geometric mean of the width of the box and of a move that changes a cut by the gap.
  const width = box.upper.reduce(
    (widest, bound, index) => Math.max(widest, bound - box.lower[index]),
    0,
  );
  const unit = Math.sqrt((width * gap) / Math.max(...norms)) || 1;
  const shifted = (bounds: Float64Array, last: number) =>
    Float64Array.from([...bounds.map((bound, index) => (bound - centre[index]) / unit), last]);
  const q = new Float64Array(size + 1);
  q[size] = 1;
  const view: QuadraticView = {
    P: emptyMatrix(size + 1, size + 1),
    q,
    constant: 0,
    A: denseRows(cuts.length, size + 1, (row, column) =>
      column < size ? (cuts[row].slope[column] * unit) / gap : -1,
    ),
    lower: new Float64Array(cuts.length).fill(-Infinity),
    upper: Float64Array.from(cuts, (cut) => (height - heightAt(cut, centre, level)) / gap),
    xLower: shifted(box.lower, -Infinity),
    xUpper: shifted(box.upper, Infinity),
  };
  const point = new Float64Array(size);
  const { y } = yield* solve(inner, view, (step) => {
    const mean = aggregateOf(cuts, step.y!);
    combine(1, centre, unit, step.x.subarray(0, size), point);
    clamp(point, box);
    const above = Math.max(...cuts.map((cut) => heightAt(cut, point, level)));
    const below = mean ? levelBound(mean, box, level) : -Infinity;
    // A bound needs half the digits that a projection does.
    return (Math.max(Math.min(above, height) - below, 0) / gap) ** 2;
  });
  return aggregateOf(cuts, y);
}
