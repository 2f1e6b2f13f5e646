/**
 * Programs over the semidefinite matrices with a unit diagonal, and the test of answers to them:
 *
 *     minimise <cost, X> + g(X),    g(X) = sum weight_ij |X_ij - target_ij|,    X_ij >= floor
 *
 * The dual bound: for any multiplier M of the entrywise terms, the unit diagonal among them, the
 * optimum is at least n lambda_min(cost + M) - g*(M), since every feasible X has the trace n.
 */
import {
  compositeForm,
  createProblem,
  excessOf,
  separableFunction,
  type Evaluations,
  type Judge,
  type Problem,
  type Reading,
  type Term,
} from '@proxloop/core';
import {
  elliptopeBarrier,
  linearFallBound,
  packTriangle,
  quadratic,
  semidefiniteCone,
  unpackTriangle,
  type Barrier,
  type BarrierView,
} from '@proxloop/functions';
import { axpy, Cholesky, dot, norm1, norm2, SymmetricEigen } from '@proxloop/linalg';

/** Matrices are flat and symmetric. A program has a floor or a penalty, or neither. */
export interface ElliptopeProgram {
  readonly size: number;
  readonly cost: Float64Array;
  /** A negative bound on the entries. */
  readonly floor?: number;
  /** Both are zero on the diagonal. */
  readonly penalty?: { readonly weight: Float64Array; readonly target: Float64Array };
}

/** An eigenvalue may be wrong by this many roundings of the matrix's Frobenius norm. */
const ROUNDING = 8 * Number.EPSILON;

/** The penalty, the floor and the unit diagonal. */
function entrywiseTerm({ size, floor = -Infinity, penalty }: ElliptopeProgram): Term {
  const bound = (elsewhere: number) =>
    new Float64Array(size * size).map((_, place) => (place % (size + 1) === 0 ? 1 : elsewhere));
  const pieces = { lower: bound(floor), upper: bound(Infinity), l1: penalty?.weight };
  return { function: separableFunction('entrywise terms', pieces), offset: penalty?.target };
}

function gapJudge(program: ElliptopeProgram, evaluations: Evaluations): Judge {
  const { size, cost, floor, penalty } = program;
  const cholesky = new Cholesky(size);
  const eigen = new SymmetricEigen(size);
  const triangle = new Float64Array((size * (size - 1)) / 2);

  /** Meets the entrywise constraints, then moves towards the identity until X is semidefinite. */
  function feasiblePoint(guess: Float64Array): Float64Array {
    const x = new Float64Array(size * size);
    packTriangle(guess, 0.5, triangle);
    const entries = floor === undefined ? triangle : triangle.map((one) => Math.max(one, floor));
    unpackTriangle(entries, 1, 1, x);
    evaluations.factorization++;
    if (!cholesky.factor(x)) {
      const deficit = Math.max(0, -eigen.decompose(x).values[0]) + ROUNDING * norm2(x);
      unpackTriangle(entries, 1 / (1 + deficit), 1, x);
    }
    return x;
  }

  /** The dual slack that makes each diagonal entry of its product with X vanish. */
  function complementaryMultiplier(x: Float64Array): Float64Array {
    const y = cost.map((entry) => -entry);
    for (let row = 0; row < size; row++) {
      const rowOf = (matrix: Float64Array) => matrix.subarray(row * size, (row + 1) * size);
      y[row * size + row] += dot(rowOf(cost), rowOf(x));
    }
    return y;
  }

  /** The bound that a multiplier of the cone proves, with the exact multipliers behind it. */
  function dualBound(guess: Float64Array) {
    const z = new Float64Array(size * size);
    let conjugate = 0;
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        const place = row * size + column;
        const wanted = -(guess[place] + guess[column * size + row]) / 2 - cost[place];
        const most = penalty?.weight[place] ?? 0;
        const least = floor === undefined ? -most : -Infinity;
        z[place] = row === column ? wanted : Math.min(Math.max(wanted, least), most);
        conjugate += z[place] * (row === column ? 1 : (floor ?? penalty?.target[place] ?? 0));
      }
    }
    const slack = z.map((entry, place) => entry + cost[place]);
    evaluations.factorization++;
    const least = eigen.decompose(slack).values[0] - ROUNDING * norm2(slack);
    const bound = size * least - conjugate - ROUNDING * (norm1(z) + norm1(cost));
    for (let place = 0; place < z.length; place += size + 1) {
      z[place] -= least;
    }
    return { bound, z, y: z.map((entry, place) => -entry - cost[place]) };
  }

  return (step, tolerance) => {
    const x = feasiblePoint(step.x);
    const { bound, y, z } = dualBound(step.y ?? complementaryMultiplier(x));
    const misfit = (entry: number, place: number) => Math.abs(entry - penalty!.target[place]);
    evaluations.value++;
    const objective = dot(cost, x) + (penalty ? dot(penalty.weight, x.map(misfit)) : 0);
    const gap = Math.max(0, objective - bound);
    const excess = excessOf(gap, Math.abs(objective), tolerance);
    const verdict = { x, y, z, objective, residuals: { gap }, excess, feasible: true };
    return excess <= 1 ? { ...verdict, status: 'solved' } : verdict;
  };
}

/** The program in the entries above the diagonal, where the elliptope has an interior. */
function barrierReading(program: ElliptopeProgram, evaluations: Evaluations): Reading<BarrierView> {
  const { size, cost, floor, penalty } = program;
  const dimension = (size * (size - 1)) / 2;
  const packed = (matrix: Float64Array, factor: number) => {
    const entries = new Float64Array(dimension);
    packTriangle(matrix, factor, entries);
    return entries;
  };
  const slope = packed(cost, 1);
  const trace = cost.reduce((sum, entry, place) => (place % (size + 1) ? sum : sum + entry), 0);
  const terms: Term[] = [{ function: quadratic({ q: slope, constant: trace }) }];
  if (floor !== undefined || penalty) {
    const pieces = { lower: floor, l1: penalty && packed(penalty.weight, 1) };
    const offset = penalty && packed(penalty.target, 0.5);
    terms.push({ function: separableFunction('entrywise terms', pieces), offset });
  }
  const reading = compositeForm.read({ name: 'triangle', dimension, terms }, evaluations);
  const { view } = reading as Exclude<typeof reading, string>;

  let barrier: Barrier | undefined;
  let judge: Judge | undefined;
  const leave: Reading<BarrierView>['leave'] = ({ x: entries, z }) => {
    const x = new Float64Array(size * size);
    unpackTriangle(entries, 1, 1, x);
    barrier ??= elliptopeBarrier(size);
    if (barrier.moveTo(entries) === Infinity) {
      return { x };
    }
    const force = slope.slice();
    if (z) {
      axpy(1, z, force);
    }
    return { x, y: barrier.multipliers!(force, linearFallBound(barrier, force).t)[0] };
  };
  return {
    view: { ...view, createBarrier: () => elliptopeBarrier(size) },
    judge: (step, tolerance) => (judge ??= gapJudge(program, evaluations))(leave(step), tolerance),
    enter: ({ x, warm }) => ({ x: packed(x, 0.5), warm }),
    leave,
  };
}

export function elliptopeProblem(name: string, program: ElliptopeProgram): Problem {
  const { size, cost } = program;
  const terms = [quadratic({ q: cost }), entrywiseTerm(program), semidefiniteCone(size)];
  return {
    ...createProblem({ name, terms }),
    judge: (evaluations) => gapJudge(program, evaluations),
    readings: { barrier: (evaluations) => barrierReading(program, evaluations) },
  };
}
