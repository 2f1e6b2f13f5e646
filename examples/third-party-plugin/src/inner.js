// Proximal gradient with the step 1/L.
import { combine, definePart, distance, norm2 } from 'proxloop';

function* iterate({ dimension, smooth, simple }, start) {
  const step = 1 / smooth.lipschitz;
  const x = start.x.slice();
  const previous = new Float64Array(dimension);
  const target = new Float64Array(dimension);
  const gradient = new Float64Array(dimension);
  const slope = new Float64Array(dimension);

  /** (target - x) / step is a subgradient of the simple term at x. */
  function subgradient() {
    smooth.gradient(x, slope);
    for (let i = 0; i < dimension; i++) {
      slope[i] += (target[i] - x[i]) / step;
    }
    return slope;
  }

  for (;;) {
    previous.set(x);
    smooth.gradient(x, gradient);
    combine(1, x, -step, gradient, target);
    if (simple) {
      simple.prox(target, step, x);
    } else {
      x.set(target);
    }
    const final = distance(x, previous) <= Number.EPSILON * norm2(x);
    yield { x, measures: { subgradient }, final };
  }
}

export const gradientSteps = definePart({
  description: 'Proximal gradient with the step 1/L.',
  create: () => ({
    form: 'composite',
    gives: ['subgradient'],
    refuses: ({ smooth }) =>
      smooth.lipschitz > 0 ? undefined : 'its smooth term states no positive Lipschitz constant',
    start: () => ({ iterate }),
  }),
});
