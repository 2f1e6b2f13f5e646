/** A composition and a problem, checked against each other. */
import { describeValue, InputError } from '@proxloop/linalg';
import { refusalOf } from '../compose/fit.js';
import type { Composition } from '../compose/plan.js';
import { noEvaluations, type Evaluations, type Step, type Tolerance } from '../contracts/steps.js';
import type { FormName, Forms, Reading, Verdict } from '../forms/form.js';
import { nameOf, whyNotTermsAlone, type Problem } from '../problem/problem.js';

/** A problem as a method reads it, with the judge that has the last word. */
export interface JudgedReading {
  readonly reading: Reading<Forms[FormName]>;
  readonly evaluations: Evaluations;
  readonly judge: (step: Step, tolerance: Tolerance) => Verdict;
}

export interface Pairing extends JudgedReading {
  readonly composition: Composition;
  readonly problem: Problem;
  readonly caveats: readonly string[];
}

export function checkProblem(problem: Problem): void {
  if (!(problem?.terms instanceof Array) || typeof problem.dimension !== 'number') {
    const expected = 'what a model such as lasso(...) or createProblem(...) returns';
    throw new InputError('problem', `expected ${expected}, got ${describeValue(problem)}`);
  }
}

/** Reads the problem in the method's form, with counters of its own, or says why it cannot. */
export function readProblem({ level }: Composition, problem: Problem): JudgedReading | string {
  const evaluations = noEvaluations();
  const { form } = level;
  const unread = whyNotTermsAlone(problem);
  if (unread !== undefined && form.readsInequalities !== true) {
    return `it reads ${form.name} problems, and ${unread}`;
  }
  // Inequalities may have been added to a model whose own readings and judge know nothing of them.
  const model = unread === undefined ? problem : undefined;
  const reading = model?.readings?.[form.name]?.(evaluations) ?? form.read(problem, evaluations);
  if (typeof reading === 'string') {
    return `it reads ${level.form.name} problems, and ${reading}`;
  }
  const own = model?.judge?.(evaluations);
  const judge = (step: Step, tolerance: Tolerance) =>
    own ? own(reading.leave?.(step) ?? step, tolerance) : reading.judge(step, tolerance);
  return { reading, evaluations, judge };
}

/** Returns the pairing, or a sentence that says why the method cannot solve the problem. */
export function pair(composition: Composition, problem: Problem): Pairing | string {
  const { level } = composition;
  const refusal = (reason: string) => `'${level.name}' cannot solve this problem: ${reason}`;
  const nonconvex = problem.terms.filter((term) => term.function.convex === false);
  if (nonconvex.length > 0 && level.part.nonconvex !== true) {
    return refusal(`it is for convex problems, and the term '${nameOf(nonconvex)}' is non-convex`);
  }
  const bent = problem.inequalities?.findIndex((term) => term.function.convex === false) ?? -1;
  if (bent >= 0) {
    return refusal(`inequalities must be convex, and inequalities[${bent}] is non-convex`);
  }
  const judged = readProblem(composition, problem);
  if (typeof judged === 'string') {
    return refusal(judged);
  }
  const reason = refusalOf(level, judged.reading.view);
  if (reason !== undefined) {
    return refusal(reason);
  }
  const stationary = 'The problem is non-convex: solved means a stationary point, not a minimum.';
  const caveats = [...composition.caveats, ...(nonconvex.length > 0 ? [stationary] : [])];
  const { reading, evaluations, judge } = judged;
  return { reading, evaluations, judge, composition, problem, caveats };
}
