/** The minimiser of a step's model: a closed form where there is one, and else the inner solver's. */
import {
  entryOf,
  nameOf,
  UnsuitableProblemError,
  type InnerLoop,
  type Parts,
  type Posed,
  type SplitView,
  type Start,
  type Step,
  type Subproblem,
} from '@proxloop/core';
import { norm2, operatorNorm } from '@proxloop/linalg';
import { denoisingStep, ScaledStep, scaledStepDual } from '@proxloop/sage-fista';
import type { Expansion, OperatorMetric, StepMetric } from './contracts.js';
import { Proposal } from './proposal.js';
import { dualModel } from './dual-model.js';
import { primalModel, ROUNDING, type PoseModel } from './primal-model.js';

/** Whatever the criterion says, a step must prove this share of d'Hd. A full Newton step needs 0.6. */
export const LEAST_DESCENT = 2 / 3;

export class DirectionFinder {
  /** Holds x and the gradient there, which the scheme sets. */
  readonly step: ScaledStep;
  readonly proposal: Proposal;
  /** That of the terms with an operator, from the latest step. */
  readonly multiplier: Float64Array;
  private readonly inner: InnerLoop;
  private poseModel?: PoseModel;
  private coupledForms?: Subproblem['forms'];

  /** @param unit - What turns a norm into a decrement. */
  constructor(
    private readonly view: SplitView,
    start: Start,
    private readonly unit: number,
    private readonly parts: Parts,
  ) {
    this.step = new ScaledStep(view);
    this.proposal = new Proposal(this.step.from, this.step.gradient);
    this.multiplier = view.startingMultiplier(start);
    this.inner = parts.startInner();
  }

  /** Leaves the step in `proposal`. */
  *find(at: Expansion, metric: StepMetric) {
    const { view, step, proposal } = this;
    const coupled = view.operator.rows > 0;
    if ('operator' in metric) {
      if (coupled) {
        throw new UnsuitableProblemError(
          `the prox of '${nameOf(view.terms.coupled)}' is known only in a diagonal metric, such as that of 'sc-prox-gradient'`,
        );
      }
      yield* this.solve(this.modelForms(at, metric), () => norm2(proposal.image));
      return;
    }
    const { weights } = metric;
    step.weights = weights;
    if (coupled) {
      const weigh = (entry: number, index: number) => entry * entryOf(weights, index);
      this.coupledForms ??= this.poseCoupled();
      const { y } = yield* this.solve(this.coupledForms, () =>
        norm2(proposal.direction.map(weigh)),
      );
      this.multiplier.set(y!);
    } else {
      step.minimise(step.gradient, proposal.point);
      proposal.certifyByGap(weights, 0, 0);
    }
  }

  private *solve(forms: Subproblem['forms'], residualScale: () => number) {
    const { proposal, unit } = this;
    proposal.reset();
    const { candidate } = yield* this.inner.solve({
      forms,
      facts: {
        modelError: () => proposal.error,
        modelDecrement: () => unit * Math.sqrt(proposal.metricSquare),
        residualScale,
      },
      vetoes: () => proposal.descent < LEAST_DESCENT * proposal.metricSquare,
    });
    return candidate;
  }

  private modelForms(at: Expansion, metric: OperatorMetric): Subproblem['forms'] {
    const { form } = this.inner;
    if (form === 'denoising') {
      return { denoising: () => 'no term is a total variation' };
    }
    this.poseModel ??= (form === 'dualStep' ? dualModel : primalModel)(this.view, this.proposal);
    const pose = () => this.poseModel!(at, metric);
    return { composite: pose, dualStep: pose };
  }

  /** With a term phi(Mx) the step is found from its dual, whose gap is the shortfall. */
  private poseCoupled(): Subproblem['forms'] {
    const { step, multiplier, parts, view } = this;
    if (this.inner.form === 'denoising') {
      const pose = denoisingStep(step);
      return { denoising: () => this.certified(pose(multiplier)) };
    }
    const pose = scaledStepDual(step, 0, parts);
    return {
      dualStep: () => this.certified(pose(multiplier)),
      composite: () => `the prox of '${nameOf(view.terms.coupled)}' needs 'sc-dual-subsolver'`,
    };
  }

  private certified<View>(posed: Posed<View> | string): Posed<View> | string {
    if (typeof posed === 'string') {
      return posed;
    }
    const { step, proposal, multiplier, view } = this;
    const floor = ROUNDING * norm2(multiplier) * operatorNorm(view.operator) * norm2(step.from);
    const lift = (iterate: Step) => {
      const candidate = posed.lift?.(iterate) ?? iterate;
      proposal.point.set(candidate.x);
      proposal.certifyByGap(step.weights, candidate.measures!.gap!(), floor);
      return candidate;
    };
    return { ...posed, lift };
  }
}
