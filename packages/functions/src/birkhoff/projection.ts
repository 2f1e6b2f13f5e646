/**
 * The projection on the Birkhoff polytope to rounding error, for methods that need an exact prox.
 * It keeps nothing from one call to the next, so equal arguments give equal answers.
 */
import { Cholesky, combine, dot, norm2, normInf, scale, toDense } from '@proxloop/linalg';
import { BirkhoffDual } from './dual.js';

const MOST_NEWTON_STEPS = 500;
const MOST_HALVINGS = 60;
/** The Hessian is singular where the support falls apart, so it is shifted by a share of |gradient|. */
const SHIFT = { share: 1e-2, least: 1e-11 };
/** Newton's method crawls from afar, so a large argument is reached in stages of this ratio. */
const STAGE_RATIO = 8;

export class ExactProjection {
  private readonly dual: BirkhoffDual;
  private readonly factors: Cholesky;
  private readonly target: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly trial: Float64Array;
  private readonly gradient: Float64Array;
  private readonly direction: Float64Array;

  constructor(size: number) {
    this.dual = new BirkhoffDual(size);
    this.factors = new Cholesky(2 * size);
    this.target = new Float64Array(size * size);
    this.multipliers = new Float64Array(2 * size);
    this.trial = new Float64Array(2 * size);
    this.gradient = new Float64Array(2 * size);
    this.direction = new Float64Array(2 * size);
  }

  /** The dual at its minimiser, or `undefined` if that was not found. */
  solve(x: Float64Array): BirkhoffDual | undefined {
    const { dual, target, multipliers } = this;
    const stages = Math.floor(Math.log(Math.max(normInf(x), 1)) / Math.log(STAGE_RATIO));
    let found = false;
    for (let stage = stages; stage >= 0 && stage < Infinity; stage--) {
      target.set(x);
      scale(STAGE_RATIO ** -stage, target);
      dual.pose(target);
      if (stage === stages) {
        dual.guess(multipliers);
      } else {
        scale(STAGE_RATIO, multipliers);
      }
      found = this.minimise();
    }
    return found ? dual : undefined;
  }

  private minimise(): boolean {
    const { multipliers, trial, gradient, direction, factors } = this;
    const { objective } = this.dual;
    objective.gradient(multipliers, gradient);
    for (let steps = 0; steps < MOST_NEWTON_STEPS; steps++) {
      const norm = norm2(gradient);
      if (norm === 0) {
        return true;
      }
      const hessian = toDense(objective.hessian!(multipliers), 'the Hessian');
      if (!factors.factor(hessian.values, Math.max(SHIFT.share * Math.min(norm, 1), SHIFT.least))) {
        return false;
      }
      factors.solve(gradient, direction);
      // A step that ends before the line's minimum descends, and slopes outlast values in rounding.
      for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        combine(1, multipliers, -(0.5 ** halvings), direction, trial);
        objective.gradient(trial, gradient);
        if (dot(gradient, direction) >= 0) {
          break;
        }
      }
      multipliers.set(trial);
    }
    return false;
  }
}
