// The hybrid proximal extragradient method, for F = smooth + simple.
import { definePart } from 'proxloop';
import { withProximalTerm } from './proximal-term.js';

function* iterate({ dimension, smooth, simple }, start, parts) {
  const inner = parts.startInner();
  const penaltyRule = parts.startStepSize('penalty');
  const weights = parts.startMetric('demo-weights')(smooth, start.x);
  const leastWeight = weights.reduce((least, weight) => Math.min(least, weight));
  const centre = start.x.slice();
  const answer = start.x.slice();
  let penalty = penaltyRule.initial;

  const moved = (point) =>
    Math.sqrt(point.reduce((sum, entry, i) => sum + weights[i] * (entry - centre[i]) ** 2, 0));

  for (;;) {
    // Step 1: pose h, and leave it to the inner solver and the criterion.
    const view = { dimension, simple, smooth: withProximalTerm(smooth, centre, weights, penalty) };
    const { candidate, trial } = yield* inner.solve({
      forms: { composite: () => ({ view, start: { x: answer, warm: true } }) },
      facts: { residualScale: ({ x }) => (Math.sqrt(leastWeight) * moved(x)) / penalty },
      convexity: { modulus: leastWeight / penalty, degree: 2 },
      provisional: ({ x }) => ({ x }),
    });
    if (parts.hears('demoStep')) {
      parts.emit('demoStep', { penalty, moved: moved(candidate.x) });
    }
    // Step 3 comes first here, since the trial speaks of the centre as it stands.
    const nextPenalty = penaltyRule.next(penalty, trial);
    // Step 2: the extragradient step.
    const subgradient = trial.read('subgradient');
    for (let i = 0; i < dimension; i++) {
      centre[i] = candidate.x[i] - (penalty * subgradient[i]) / weights[i];
    }
    answer.set(candidate.x);
    yield { x: answer, stepSizes: { penalty } };
    penalty = nextPenalty;
  }
}

export const extragradient = definePart({
  description: 'A rough proximal step, then an extragradient step that corrects its error.',
  create: () => ({
    form: 'composite',
    gives: [],
    needs: ['subgradient'],
    poses: { forms: { composite: {} }, convex: true },
    facts: ['residualScale'],
    defaults: {
      inner: 'demo-gradient',
      criterion: 'demo-tightening',
      stepSize: { penalty: 'demo-effort' },
      metric: 'demo-jacobi',
    },
    caveats: ({ criterion }) =>
      criterion.traits.includes('relative')
        ? []
        : [`convergence is proved for relative errors, which '${criterion.name}' does not ensure.`],
    iterate,
  }),
});
