/** What the testkit can work out for itself about the objective behind a view. */
import {
  noEvaluations,
  type CompositeView,
  type FormName,
  type LinearView,
  type Plugin,
  type Subproblem,
} from '@proxloop/core';
import { distance, dot, norm2 } from '@proxloop/linalg';
import { objectiveAt, type KnownProblem } from '../problems/known.js';
import { along, minus, written } from '../vectors.js';

const MOST_REFERENCE_STEPS = 3000;

export interface Truth {
  objective(x: Float64Array): number;
  /** The objective as smooth + simple, if it has that form. */
  readonly composite?: CompositeView;
  /** The best point that is known, and whether it is the one minimiser. */
  readonly best?: { readonly x: Float64Array; readonly isMinimiser: boolean };
  /** The least value, where it is known without a point. */
  readonly least?: number;
}

/** The view as smooth + simple, for the three forms that can be read so. */
export function asComposite(form: string, view: unknown): CompositeView | undefined {
  if (form !== 'linear') {
    return form === 'composite' || form === 'smooth' ? (view as CompositeView) : undefined;
  }
  const { operator, rightSide } = view as LinearView;
  const valueAndGradient = (x: Float64Array, out: Float64Array) => {
    const product = written(x.length, (image) => operator.apply(x, image));
    out.set(minus(product, rightSide));
    return 0.5 * dot(x, product) - dot(x, rightSide);
  };
  const smooth = {
    name: 'the linear system',
    value: (x: Float64Array) => valueAndGradient(x, x.slice()),
    gradient: valueAndGradient,
    valueAndGradient,
    hessian: () => operator,
  };
  return { dimension: rightSide.length, smooth };
}

export const gradientAt = ({ smooth }: CompositeView, x: Float64Array) =>
  written(x.length, (out) => smooth.gradient(x, out));

export const proxAt = ({ simple }: CompositeView, x: Float64Array, step: number) =>
  simple ? written(x.length, (out) => simple.prox(x, step, out)) : x;

export const valueAt = ({ smooth, simple }: CompositeView, x: Float64Array) =>
  smooth.value(x) + (simple?.value(x) ?? 0);

/** Plain proximal gradient, with a step that is halved until it suits the curvature. */
function descend(view: CompositeView, start: Float64Array) {
  let x = start;
  let gradient = gradientAt(view, x);
  let step = 1e3;
  for (let count = 0; count < MOST_REFERENCE_STEPS; count++) {
    const next = proxAt(view, along(x, -step, gradient), step);
    const moved = distance(next, x);
    if (moved <= 1e-12 * step * (1 + norm2(gradient))) {
      return { x, converged: true };
    }
    const nextGradient = gradientAt(view, next);
    if (
      Number.isFinite(view.smooth.value(next)) &&
      step * distance(nextGradient, gradient) <= moved
    ) {
      x = next;
      gradient = nextGradient;
    } else {
      step /= 2;
    }
  }
  return { x, converged: false };
}

/**
 * The truth about a subproblem, by a slow method of our own from a point of its domain.
 *
 * @param unique - Whether the subproblem is known to have only one minimiser.
 */
export function truthOfView(view: CompositeView, from: Float64Array, unique: boolean): Truth {
  let best: Truth['best'];
  return {
    composite: view,
    objective: (x) => valueAt(view, x),
    get best() {
      if (best === undefined) {
        const { x, converged } = descend(view, from);
        best = { x, isMinimiser: unique && converged };
      }
      return best;
    },
  };
}

/**
 * The truth about a subproblem that a solver reads in a form that the testkit does not know, if the
 * scheme also offers it in one that it does. Without lifts, both are in the candidate's variables.
 */
export function truthOfSibling(subproblem: Subproblem, from: Float64Array): Truth | undefined {
  const offers = Object.entries(subproblem.forms).map(([form, pose]) => ({ form, posed: pose() }));
  if (offers.some(({ posed }) => typeof posed === 'object' && 'lift' in posed)) {
    return undefined;
  }
  const view = offers
    .map(({ form, posed }) =>
      typeof posed === 'string' ? undefined : asComposite(form, posed.view),
    )
    .find((offered) => offered?.dimension === from.length);
  return view && truthOfView(view, from, subproblem.convexity !== undefined);
}

/** The truth about a known problem, unless the form reads it in other variables. */
export function truthOfProblem(
  known: KnownProblem,
  form: FormName,
  view: unknown,
  plugins: readonly Plugin[],
): Truth | undefined {
  const { problem } = known;
  const added = plugins.flatMap(({ forms = [] }) => forms).find(({ name }) => name === form);
  const reading =
    problem.readings?.[form]?.(noEvaluations()) ?? added?.read(problem, noEvaluations());
  if (typeof reading === 'object' && ('enter' in reading || 'leave' in reading)) {
    return undefined;
  }
  return {
    composite: asComposite(form, view),
    objective: (x) => objectiveAt(problem, x),
    best: known.x && { x: Float64Array.from(known.x), isMinimiser: true },
    least: known.objective,
  };
}
