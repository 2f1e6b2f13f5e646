/** A method whose trials are watched and, if it is the subject, whose steps and subproblems are too. */
import type {
  FormName,
  Forms,
  GiveUp,
  InnerLoop,
  InnerSolver,
  OuterScheme,
  Parts,
  Solution,
  Start,
  Steps,
  Subproblem,
} from '@proxloop/core';
import { Snapshot } from '../snapshot.js';
import { claimsOf, verifyClaims, type Claim } from './certificates.js';
import { overlay } from './overlay.js';
import { ProbedSubproblem } from './subproblems.js';
import { asComposite, truthOfProblem, truthOfSibling, truthOfView, type Truth } from './truth.js';
import { Abandoned, type Watch } from './watch.js';

type AnyMethod = OuterScheme | InnerSolver;
type View = Forms[FormName];
type Iterate = (view: View, start: Start) => Steps;
type Solving = Generator<undefined, Solution | GiveUp, undefined>;

/** The steps of one problem whose certificates are verified. */
const PROBED_STEPS = 25;

function watchedLoop(loop: InnerLoop, method: AnyMethod, label: string, watch: Watch): InnerLoop {
  function* run(given: Subproblem, solve: (subproblem: Subproblem) => Solving): Solving {
    const vetoes: Subproblem['vetoes'] = (acceptance, trial) =>
      given.vetoes?.(acceptance, watch.trialFor(label, trial)) === true;
    const subproblem = overlay(given, { vetoes });
    watch.posed = given;
    if (label === watch.subject && watch.isDue('subproblem')) {
      const probed = new ProbedSubproblem(method, subproblem, loop.form, watch.findings);
      let outcome: Solution | GiveUp | undefined;
      try {
        outcome = yield* solve(probed.subproblem);
      } finally {
        // The run may also end in mid-subproblem.
        probed.verify(typeof outcome === 'object' ? outcome.candidate : undefined);
      }
      throw new Abandoned();
    }
    const outcome = yield* solve(subproblem);
    return typeof outcome === 'string'
      ? outcome
      : { ...outcome, trial: watch.trialFor(label, outcome.trial) };
  }
  return {
    form: loop.form,
    solve: (given) => run(given, (posed) => loop.solve(posed)) as ReturnType<InnerLoop['solve']>,
    attempt: (given) => run(given, (posed) => loop.attempt(posed)),
  };
}

/** The truth behind a method's view. Without a subproblem, the view is of the known problem. */
function truthOf(
  { form }: AnyMethod,
  { view, subproblem }: { view: View; subproblem?: Subproblem },
  from: Float64Array,
  { known, plugins }: Watch,
): Truth | undefined {
  const composite = asComposite(form, view);
  const unique = form === 'linear' || subproblem?.convexity !== undefined;
  const ofView = composite && truthOfView(composite, from, unique);
  return subproblem
    ? (ofView ?? truthOfSibling(subproblem, from))
    : (truthOfProblem(known, form, view, plugins) ?? ofView);
}

function watchedIterate(iterate: Iterate, method: AnyMethod, outermost: boolean, watch: Watch) {
  const { findings } = watch;
  // A plugin's own view of a subproblem may hold buffers that the two methods share.
  const guardsView = outermost || ['composite', 'smooth', 'linear'].includes(method.form);

  return function* (view: View, given: Start): Steps {
    watch.meet(method);
    const probed = watch.isDue('problem');
    const subproblem = outermost ? undefined : watch.posed;
    const claims: Claim[] = [];
    const start = {
      ...given,
      x: watch.lend('start.x', given.x),
      y: given.y && watch.lend('start.y', given.y),
      z: given.z && watch.lend('start.z', given.z),
    };
    const steps = iterate(view, start);
    try {
      for (let count = 0; !probed || count < PROBED_STEPS;) {
        const snapshot = new Snapshot(guardsView ? { view } : {});
        const next = steps.next();
        findings.record('inputs unchanged', snapshot.restore());
        if (next.done) {
          return next.value;
        }
        if (probed && next.value !== undefined) {
          count++;
          claims.push(...claimsOf(next.value, method.gives, findings));
        }
        yield next.value;
      }
    } finally {
      steps.return();
      const last = claims.at(-1);
      const truth = last && truthOf(method, { view, subproblem }, last.x, watch);
      verifyClaims('gives', claims, truth, findings);
    }
    throw new Abandoned();
  };
}

/** The counters of the runs in which a method has started. */
const startedRuns = new WeakSet<object>();

export function watchedMethod(method: AnyMethod, label: string, watch: Watch): AnyMethod {
  function start(given: Parts) {
    // The counters are one object for a whole run, so whoever sees them first is outermost.
    const outermost = !startedRuns.has(given.evaluations);
    startedRuns.add(given.evaluations);
    const parts = overlay(given, {
      startInner: () => watchedLoop(given.startInner(), method, label, watch),
    });
    const started = 'start' in method ? method.start(parts) : undefined;
    const iterate: Iterate = (view, from) =>
      started ? started.iterate(view, from) : (method as OuterScheme).iterate(view, from, parts);
    return {
      iterate:
        label === watch.subject ? watchedIterate(iterate, method, outermost, watch) : iterate,
    };
  }
  return 'start' in method
    ? overlay(method, { start })
    : overlay(method, { iterate: (view, from, parts) => start(parts).iterate(view, from) });
}
