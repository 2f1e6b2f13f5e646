/** What a scheme claims of one subproblem: its facts, its view's oracles, its convexity, its lift. */
import type {
  CompositeView,
  Convexity,
  FormName,
  Method,
  Posed,
  Step,
  Subproblem,
} from '@proxloop/core';
import { distance, dot, norm2 } from '@proxloop/linalg';
import { checkLipschitz } from '../functions/claims.js';
import { checkDerivatives } from '../functions/derivatives.js';
import { checkProx } from '../functions/inequalities.js';
import { pointsAround, Specimen } from '../functions/specimen.js';
import { Findings, shown } from '../report.js';
import { along, atMost, minus } from '../vectors.js';
import { claimsOf, readPromised, verifyClaims, type Claim } from './certificates.js';
import { overlay } from './overlay.js';
import { asComposite, gradientAt, proxAt, truthOfView, valueAt } from './truth.js';

const MOST_CLAIMS = 12;

function convexityFault(view: CompositeView, points: Float64Array[], convexity: Convexity) {
  const { modulus, degree } = convexity;
  // A prox gives a point of the domain, and a subgradient of the simple term there.
  const supports = points.map((argument) => {
    const x = proxAt(view, argument, 1);
    return { x, value: valueAt(view, x), slope: along(gradientAt(view, x), 1, minus(argument, x)) };
  });
  const inside = supports.filter(({ value }) => Number.isFinite(value));
  for (const { x, value, slope } of inside) {
    for (const other of inside) {
      const move = minus(other.x, x);
      const rise = other.value - value - dot(slope, move);
      const promised = (modulus / degree) * norm2(move) ** degree;
      if (!atMost(promised, rise, Math.abs(value) + Math.abs(other.value))) {
        return `the modulus ${shown(modulus)} of degree ${degree} promises a rise of ${shown(promised)} above a tangent, where there is ${shown(rise)}`;
      }
    }
  }
  return undefined;
}

function checkOracles(
  { smooth, simple }: CompositeView,
  points: Float64Array[],
  findings: Findings,
) {
  const own = new Findings('subproblem');
  const specimen = new Specimen(smooth, points, own);
  checkDerivatives(specimen);
  checkLipschitz(specimen);
  if (simple) {
    checkProx(new Specimen(simple, points.slice(2, 6), own));
  }
  for (const { name, outcome, detail } of own.checks.filter(
    (check) => check.outcome !== 'skipped',
  )) {
    findings.record(
      "subproblem's oracles",
      outcome === 'failed' ? `${name}: ${detail}` : undefined,
    );
  }
}

/** One subproblem on its way through the inner loop. Call `verify` once the loop is done with it. */
export class ProbedSubproblem {
  readonly subproblem: Subproblem;
  private posed?: { readonly view: unknown; readonly start: Float64Array };
  private readonly claims: Claim[] = [];
  /** Whether the lift leaves the point as it is, so that its measures speak of the view. */
  private keepsPoint = true;

  constructor(
    private readonly method: Method,
    private readonly original: Subproblem,
    private readonly form: FormName,
    private readonly findings: Findings,
  ) {
    const pose = original.forms[form];
    const watched = () => this.watch(pose!());
    this.subproblem = pose ? overlay(original, { forms: { [form]: watched } }) : original;
  }

  /** @param candidate - The accepted one, unless the inner solver gave up. */
  verify(candidate: Step | undefined): void {
    const { method, original, posed, findings } = this;
    if (candidate) {
      this.checkFacts(candidate);
    }
    const { convexity } = original;
    if (method.poses?.convex && convexity === undefined) {
      findings.record('convexity', 'poses.convex is true, but a subproblem states no convexity');
    }
    const view = posed && asComposite(this.form, posed.view);
    if (view === undefined) {
      const reason = `the testkit cannot evaluate a ${this.form} view`;
      findings.skip("subproblem's oracles", reason);
      if (convexity) {
        findings.skip('convexity', reason);
      }
      return verifyClaims('lifts', this.claims, undefined, findings);
    }
    const from = proxAt(view, posed!.start, 1);
    const points = pointsAround(from);
    checkOracles(view, points, findings);
    if (convexity && this.keepsPoint) {
      findings.record('convexity', convexityFault(view, points, convexity));
    } else if (convexity) {
      findings.skip('convexity', "the candidates are not in the view's variables");
    }
    const truth = this.keepsPoint ? truthOfView(view, from, convexity !== undefined) : undefined;
    verifyClaims('lifts', this.claims, truth, findings);
  }

  private checkFacts(candidate: Step): void {
    for (const measure of this.method.facts ?? []) {
      const fact = this.original.facts?.[measure];
      readPromised(measure, fact && (() => fact(candidate)), this.findings);
    }
  }

  private watch(posed: Posed<unknown> | string): Posed<unknown> | string {
    if (typeof posed === 'string') {
      return posed;
    }
    this.posed = { view: posed.view, start: posed.start.x.slice() };
    const promised = this.method.poses?.forms[this.form]?.gives ?? [];
    const lift = (step: Step) => {
      const candidate = posed.lift?.(step) ?? step;
      this.keepsPoint &&=
        candidate.x.length === step.x.length && distance(candidate.x, step.x) === 0;
      if (this.claims.length < MOST_CLAIMS) {
        this.claims.push(...claimsOf(candidate, promised, this.findings));
      }
      return candidate;
    };
    return { view: posed.view, start: posed.start, lift };
  }
}
