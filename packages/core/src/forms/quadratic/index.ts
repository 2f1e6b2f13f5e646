/** The `quadratic` form: a convex quadratic program with l1 weights, given by its matrices. */
import { axpy } from '@proxloop/linalg';
import type { Point } from '../../contracts/steps.js';
import { nameOf, whyNotTermsAlone, type Problem } from '../../problem/problem.js';
import type { Form, Reading } from '../form.js';
import { quadraticJudge } from './judge.js';
import { assemble, type Block } from './terms.js';
import type { QuadraticView } from './view.js';

export { quadraticJudge } from './judge.js';
export { emptyMatrix, type QuadraticView } from './view.js';

/** The problem's x, followed by the values Ax - b that it gives the terms' own variables. */
function extend(x: Float64Array, blocks: readonly Block[], columns: number): Float64Array {
  const extended = new Float64Array(columns);
  extended.set(x);
  for (const { term, matrix, firstColumn } of blocks) {
    if (firstColumn !== undefined) {
      const own = extended.subarray(firstColumn, firstColumn + matrix.rows);
      matrix.apply(x, own);
      if (term.offset !== undefined) {
        axpy(-1, term.offset, own);
      }
    }
  }
  return extended;
}

/** The rows whose multipliers a `Point` of the problem holds: those of nonsmooth terms. */
function publicRows(blocks: readonly Block[]): number[] {
  return blocks
    .filter(({ term }) => term.operator !== undefined && term.function.gradient === undefined)
    .flatMap(({ matrix, firstRow }) =>
      Array.from({ length: matrix.rows }, (_, row) => firstRow + row),
    );
}

function readTerms({ terms, dimension }: Problem): Reading<QuadraticView> | string {
  const other = terms.find((term) => term.function.quadratic === undefined);
  if (other !== undefined) {
    return `its term '${nameOf([other])}' is not made of quadratic, l1 and box pieces`;
  }
  const { view, blocks } = assemble(terms, dimension);
  const crossed = view.xLower.findIndex((bound, column) => bound > view.xUpper[column]);
  if (crossed >= 0) {
    return `its boxes leave no value for x[${crossed}]`;
  }
  const { rows, columns } = view.A;
  const kept = publicRows(blocks);
  const judge = quadraticJudge(view);
  const restrict = <Whole extends Partial<Point>>(point: Whole): Whole => {
    const { x, y, z } = point;
    return {
      ...point,
      x: x?.slice(0, dimension),
      y: y && Float64Array.from(kept, (row) => y[row]),
      z: z?.slice(0, dimension),
    };
  };
  return {
    view,
    judge(step, tolerance) {
      const x = extend(step.x.subarray(0, dimension), blocks, columns);
      const verdict = judge({ x, y: step.y, ray: step.ray }, tolerance);
      return restrict(verdict.ray ? { ...verdict, ray: restrict(verdict.ray) } : verdict);
    },
    enter(start) {
      const y = new Float64Array(rows);
      const z = new Float64Array(columns);
      start.y?.forEach((multiplier, index) => (y[kept[index]] = multiplier));
      z.set(start.z ?? []);
      return { x: extend(start.x, blocks, columns), y, z, warm: start.warm };
    },
    leave: (step) => restrict({ ...step, ray: undefined }),
  };
}

export const quadraticForm: Form<'quadratic'> = {
  name: 'quadratic',
  tolerance: { absolute: 1e-8, relative: 1e-9 },
  read: (problem) => whyNotTermsAlone(problem) ?? readTerms(problem),
};
