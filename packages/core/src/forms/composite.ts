/** The composite form, smooth + simple, and its two special cases. */
import { axpy, dot, scale, type LinearOperator } from '@proxloop/linalg';
import type { Evaluations } from '../contracts/steps.js';
import type { SimpleFunction, SmoothFunction } from '../problem/function.js';
import { groupTerms, whyNoSplitting, type Grouping } from '../problem/grouping.js';
import { nameOf, type Problem } from '../problem/problem.js';
import type { Form, Reading } from './form.js';
import { kktJudge } from './kkt-judge.js';
import { splitTerms } from './splitting.js';

/** Minimise a differentiable function. */
export interface SmoothView {
  readonly dimension: number;
  readonly smooth: SmoothFunction;
}

/** Minimise a differentiable function plus one that has a prox. */
export interface CompositeView extends SmoothView {
  readonly simple?: SimpleFunction;
  /** The terms behind the two, for methods that use their structure. A subproblem may have none. */
  readonly terms?: Grouping;
}

/** Solve H x = b for a positive definite H; that is, minimise x'Hx/2 - b'x. */
export interface LinearView {
  readonly operator: LinearOperator;
  readonly rightSide: Float64Array;
}

function readComposite(
  problem: Problem,
  evaluations: Evaluations,
): Reading<CompositeView> | string {
  const reason = whyNoSplitting(problem);
  if (reason !== undefined) {
    return reason;
  }
  const terms = groupTerms(problem);
  if (terms.coupled.length > 0) {
    const fault = terms.coupled[0].operator ? 'acts through an operator' : 'is not the only one';
    return `the nonsmooth term '${nameOf(terms.coupled.slice(0, 1))}' ${fault}, so no prox is known`;
  }
  const view = splitTerms(terms, problem.dimension, evaluations);
  return { view, judge: kktJudge(problem, evaluations) };
}

function withoutSimple(view: CompositeView): SmoothView | string {
  return view.simple ? `the term '${view.simple.name}' has no gradient` : view;
}

function readSmooth(problem: Problem, evaluations: Evaluations): Reading<SmoothView> | string {
  const rough = problem.terms.filter((term) => term.function.gradient === undefined);
  return rough.length > 0
    ? `the term '${nameOf(rough)}' has no gradient`
    : readComposite(problem, evaluations);
}

function asQuadratic({ operator, rightSide }: LinearView): SmoothView {
  const product = new Float64Array(rightSide.length);
  const valueAndGradient = (x: Float64Array, out: Float64Array) => {
    operator.apply(x, out);
    axpy(-1, rightSide, out);
    return 0.5 * (dot(x, out) - dot(x, rightSide));
  };
  const smooth: SmoothFunction = {
    name: 'quadratic model',
    value: (x) => valueAndGradient(x, product),
    gradient: valueAndGradient,
    valueAndGradient,
    hessian: () => operator,
  };
  return { dimension: rightSide.length, smooth };
}

export const compositeForm: Form<'composite'> = {
  name: 'composite',
  read: readComposite,
  borrows: { smooth: (view) => view, linear: asQuadratic },
};

export const smoothForm: Form<'smooth'> = {
  name: 'smooth',
  read: readSmooth,
  borrows: { composite: withoutSimple, linear: asQuadratic },
};

export const linearForm: Form<'linear'> = {
  name: 'linear',
  read(problem, evaluations) {
    const reading = readSmooth(problem, evaluations);
    if (typeof reading === 'string') {
      return reading;
    }
    const { smooth, dimension } = reading.view;
    const curved = problem.terms.filter((term) => term.function.quadratic === undefined);
    if (curved.length > 0 || smooth.hessian === undefined) {
      return `the term '${nameOf(curved.length > 0 ? curved : problem.terms)}' is not quadratic`;
    }
    const origin = new Float64Array(dimension);
    const rightSide = new Float64Array(dimension);
    smooth.gradient(origin, rightSide);
    scale(-1, rightSide);
    return { view: { operator: smooth.hessian(origin), rightSide }, judge: reading.judge };
  },
};
