/** Moves smooth terms to where a prox reaches them, which gives the paper's two-term problem. */
import type { SimpleFunction, SmoothFunction, Term, TwoBlockView } from '@proxloop/core';
import { axpy, combine, scale } from '@proxloop/linalg';

/** g + h, for an h whose curvature is the same in all directions. */
function withRoundBowl(view: TwoBlockView, smooth: SmoothFunction): SimpleFunction {
  const { simple, dimension } = view.second;
  const slope = new Float64Array(dimension);
  const target = new Float64Array(dimension);
  smooth.gradient(target, slope);
  return {
    value: (y) => simple.value(y) + smooth.value(y),
    prox(y, step, out) {
      const shrink = 1 / (1 + step * view.moduli.smooth);
      combine(1, y, -step, slope, target);
      scale(shrink, target);
      simple.prox(target, shrink * step, out);
    },
  };
}

/** A term that has a prox and no operator, as a function of y. */
function shifted({ function: outer, offset }: Term, dimension: number): SimpleFunction {
  const centre = offset ?? new Float64Array(dimension);
  const argument = new Float64Array(dimension);
  const centred = (y: Float64Array) => {
    combine(1, y, -1, centre, argument);
    return argument;
  };
  return {
    value: (y) => outer.value(centred(y)),
    prox(y, step, out) {
      outer.prox!(centred(y), step, out);
      axpy(1, centre, out);
    },
  };
}

/** g + h as one function with a prox, if that is known. */
function merged(view: TwoBlockView, smooth: SmoothFunction): SimpleFunction | undefined {
  if (smooth.lipschitz !== undefined && smooth.lipschitz <= view.moduli.smooth) {
    return withRoundBowl(view, smooth);
  }
  const terms = view.split?.terms;
  const alone = terms?.simple === undefined && terms?.smooth.length === 1;
  const term = alone ? terms.smooth[0] : undefined;
  return term?.function.prox && !term.operator ? shifted(term, view.second.dimension) : undefined;
}

/** Smooth terms with an operator and a prox join f. The rest join g if they can, or else stay in h. */
export function preferringProxes(given: TwoBlockView): TwoBlockView {
  const view = given.couple({ smooth: (term) => term.operator !== undefined });
  const simple = view.smooth && merged(view, view.smooth);
  if (simple === undefined) {
    return view;
  }
  return {
    ...view,
    second: { ...view.second, simple },
    smooth: undefined,
    moduli: { simple: view.moduli.simple + view.moduli.smooth, smooth: 0 },
  };
}
