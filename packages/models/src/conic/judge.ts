/**
 * The test of an answer to min q'x with b - Ax in K, whose dual is max -b'y with q + A'y = 0 and y
 * in the dual cone. With s the nearest point of K to b - Ax, and y moved into the dual cone,
 *
 *     primal = |Ax + s - b|        dual = |q + A'y|        gap = |q'x + b'y|
 *
 * The first two are measured against sizes that the data bound. So iterates that run away, as they
 * do when a problem is infeasible or unbounded, cannot make their own residuals look small.
 */
import { excessOf, type Evaluations, type Judge, type Tolerance } from '@proxloop/core';
import { axpy, combine, dot, normInf, type LinearOperator } from '@proxloop/linalg';
import { project, projectOnDual, shareWithinCones, type PlacedCone } from './cones.js';

export interface ConicData {
  readonly q: Float64Array;
  readonly A: LinearOperator;
  readonly b: Float64Array;
  readonly cones: readonly PlacedCone[];
}

export function conicJudge(data: ConicData, evaluations: Evaluations): Judge {
  const { q, A, b, cones } = data;
  const sizes = shareWithinCones(cones, b.map(Math.abs));
  const image = new Float64Array(b.length);
  const slack = new Float64Array(b.length);
  const violation = new Float64Array(b.length);
  const imbalance = new Float64Array(q.length);

  /** A huge bound on one row does not excuse the others. */
  function primalExcess(tolerance: Tolerance): number {
    const shared = Math.min(normInf(b), normInf(image));
    return violation.reduce(
      (worst, entry, row) =>
        Math.max(worst, excessOf(Math.abs(entry), Math.max(sizes[row], shared), tolerance)),
      0,
    );
  }

  return (step, tolerance) => {
    const x = step.x.slice();
    const y = step.y ? projectOnDual(cones, step.y) : new Float64Array(b.length);
    A.apply(x, image);
    combine(1, b, -1, image, slack);
    project(cones, slack, violation);
    axpy(-1, slack, violation);
    A.applyTranspose(y, imbalance);
    axpy(1, q, imbalance);
    evaluations.prox += 2;
    evaluations.product += 2;

    const objective = dot(q, x);
    const dualObjective = -dot(b, y);
    const gap = Math.abs(objective - dualObjective);
    const dual = normInf(imbalance);
    // The residuals shift the two objectives by about this much, and may hide a gap by cancelling.
    const shift = Math.max(Math.abs(dot(y, violation)), Math.abs(dot(x, imbalance)));
    const objectiveSize = Math.min(Math.abs(objective), Math.abs(dualObjective));
    const infeasibility = primalExcess(tolerance);
    const excess = Math.max(
      infeasibility,
      excessOf(dual, normInf(q), tolerance),
      excessOf(Math.max(gap, shift), objectiveSize, tolerance),
    );
    return {
      ...(excess <= 1 && { status: 'solved' }),
      x,
      y,
      objective,
      residuals: { primal: normInf(violation), dual, gap },
      excess,
      feasible: infeasibility <= 1,
    };
  };
}
