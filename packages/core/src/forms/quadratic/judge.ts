/** The judge of every method's answers to a quadratic program. */
import { combine } from '@proxloop/linalg';
import type { Ray, Step, Tolerance } from '../../contracts/steps.js';
import type { Judge, Verdict } from '../form.js';
import { Optimality } from './optimality.js';
import { descentRay, infeasibilityRay } from './rays.js';
import type { QuadraticView } from './view.js';

/** Fresh copies of the directions to try: the method's own, and the motion since the last verdict. */
function suspects(part: 'x' | 'y', step: Step, verdict: Verdict, last?: Verdict): Float64Array[] {
  const current = verdict[part];
  const earlier = last?.[part];
  const offered = step.ray?.[part];
  const directions: Float64Array[] = [];
  if (offered !== undefined && offered.length === current?.length) {
    directions.push(offered.slice());
  }
  if (current !== undefined && earlier !== undefined) {
    const motion = new Float64Array(current.length);
    combine(1, current, -1, earlier, motion);
    directions.push(motion);
  }
  return directions;
}

/**
 * Makes the judge for one run. It reads a step's x and y, takes a missing y as zero, and derives z.
 *
 * On a problem without a solution, the iterates of proximal and splitting methods drift along a ray
 * (Banjac, Goulart, Stellato and Boyd, "Infeasibility detection in the alternating direction method
 * of multipliers for convex optimization"), so a method need not look for one itself.
 */
export function quadraticJudge(view: QuadraticView): Judge {
  let optimality: Optimality | undefined;
  let last: Verdict | undefined;
  // The two halves of a proof of unboundedness may come from different steps.
  let witness: Verdict | undefined;
  let descent: Ray | undefined;

  function disprove(step: Step, verdict: Verdict, tolerance: Tolerance): Verdict | undefined {
    for (const y of witness === undefined ? suspects('y', step, verdict, last) : []) {
      const ray = infeasibilityRay(view, y, tolerance);
      if (ray !== undefined) {
        return { ...verdict, status: 'infeasible', ray };
      }
    }
    for (const x of descent === undefined ? suspects('x', step, verdict, last) : []) {
      descent ??= descentRay(view, x);
    }
    return witness && descent && { ...witness, status: 'unbounded', ray: descent };
  }

  return (step, tolerance) => {
    optimality ??= new Optimality(view);
    const verdict = optimality.measure(step, tolerance);
    if (verdict.excess <= 1) {
      return Object.assign(verdict, { status: 'solved' } as const);
    }
    if (optimality.firmlyFeasible) {
      witness ??= verdict;
    }
    const proof = disprove(step, verdict, tolerance);
    last = verdict;
    return proof ?? verdict;
  };
}
