/**
 * The inner solvers of Section 6 of Zhu's paper. Each begins a problem with a step of steepest
 * descent and never climbs, so on a strongly convex one any number of steps contracts the gap.
 */
import { descend, type Directions, type Iterate } from '@proxloop/classics';
import { definePart, type InnerSolver } from '@proxloop/core';
import { combine, distance, dot, norm2 } from '@proxloop/linalg';

/** Minus the gradient, plus for conjugate gradients Polak and Ribière's share of the last direction. */
class GradientDirections implements Directions {
  private readonly direction: Float64Array;
  private share = 0;
  /** The latest step along the unscaled direction: the first trial of the next search. */
  private length = NaN;

  constructor(
    readonly dimension: number,
    private readonly conjugate: boolean,
  ) {
    this.direction = new Float64Array(dimension);
  }

  find({ x, gradient }: Iterate, out: Float64Array): boolean {
    combine(-1, gradient, this.share, this.direction, this.direction);
    const length = this.length || Math.max(1, norm2(x)) / norm2(gradient);
    combine(length, this.direction, 0, this.direction, out);
    return length < Infinity;
  }

  learn(from: Iterate, to: Iterate): void {
    if (this.direction.every((entry) => entry === 0)) {
      combine(-1, from.gradient, 0, from.gradient, this.direction);
    }
    this.length = distance(to.x, from.x) / norm2(this.direction);
    if (this.conjugate) {
      const rise = dot(to.gradient, to.gradient) - dot(to.gradient, from.gradient);
      this.share = Math.max(rise / dot(from.gradient, from.gradient), 0);
    }
  }

  forget(): void {
    this.share = 0;
    this.direction.fill(0);
  }
}

function gradientMethod(description: string, conjugate: boolean) {
  return definePart({
    description,
    create: (): InnerSolver<'smooth'> => ({
      form: 'smooth',
      gives: ['subgradient'],
      traits: ['linear-rate'],
      defaults: { stepSize: { lineSearch: 'exact-search' } },
      start(parts) {
        const search = parts.startStepSize('lineSearch');
        let directions = new GradientDirections(0, conjugate);
        return {
          iterate(view, start) {
            if (directions.dimension !== view.dimension) {
              directions = new GradientDirections(view.dimension, conjugate);
            }
            directions.forget();
            return descend(view, start, directions, search);
          },
        };
      },
    }),
  });
}

export const descentMethods = {
  'steepest-descent': gradientMethod('Steepest descent with an exact line search.', false),
  'nonlinear-cg': gradientMethod(
    'The conjugate gradients of Polak and Ribière, for smooth problems.',
    true,
  ),
};
