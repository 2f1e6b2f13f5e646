/** The `objective` form: a function to minimise, through whichever oracles it has. */
import {
  compositeForm,
  kktJudge,
  whyNoSplitting,
  type CompositeView,
  type Evaluations,
  type Form,
  type Judge,
  type Problem,
} from '@proxloop/core';
import { dot } from '@proxloop/linalg';
import type { ObjectiveView, SubgradientOracle } from './contracts.js';
import { minorantJudge } from './minorant-judge.js';
import { subgradientSum } from './subgradient-sum.js';

function fromComposite(composite: CompositeView): ObjectiveView {
  const { dimension, smooth, simple } = composite;
  const oracle: SubgradientOracle | string = simple
    ? `the term '${simple.name}' is offered only by its prox`
    : { multipliers: 0, evaluate: (x, slope) => smooth.valueAndGradient(x, slope) };
  return { dimension, composite, oracle, conjugate: 'it is offered without its terms' };
}

function conjugateOf({ terms }: Problem): ObjectiveView['conjugate'] {
  const [{ function: outer, operator, offset }] = terms;
  if (terms.length > 1 || operator !== undefined) {
    return 'one is known only for a single term without an operator';
  }
  return outer.conjugate === undefined
    ? `the term '${outer.name ?? 'unnamed function'}' has none`
    : (y) => outer.conjugate!(y) + (offset ? dot(y, offset) : 0);
}

/** The KKT residuals where they can be had, and a step's minorant where it has one. */
function judgeOf(
  problem: Problem,
  oracle: ObjectiveView['oracle'],
  evaluations: Evaluations,
): Judge {
  const byResiduals = kktJudge(problem, evaluations);
  if (typeof oracle === 'string') {
    return byResiduals;
  }
  const byMinorant = minorantJudge(oracle);
  return whyNoSplitting(problem) === undefined
    ? (step, tolerance) => (step.minorant ? byMinorant : byResiduals)(step, tolerance)
    : byMinorant;
}

export const objectiveForm: Form<'objective'> = {
  name: 'objective',
  read(problem, evaluations) {
    const own = problem.readings?.composite?.(evaluations);
    if (own !== undefined) {
      return { ...own, view: fromComposite(own.view) };
    }
    const reading = compositeForm.read(problem, evaluations);
    const composite = typeof reading === 'string' ? reading : reading.view;
    const oracle = subgradientSum(problem, evaluations);
    if (typeof composite === 'string' && typeof oracle === 'string') {
      return `${composite}; besides, ${oracle}`;
    }
    return {
      view: { dimension: problem.dimension, composite, oracle, conjugate: conjugateOf(problem) },
      judge: judgeOf(problem, oracle, evaluations),
    };
  },
  borrows: {
    composite: fromComposite,
    smooth: fromComposite,
    linear(view) {
      const composite = compositeForm.borrows!.linear!(view);
      return typeof composite === 'string' ? composite : fromComposite(composite);
    },
  },
};
