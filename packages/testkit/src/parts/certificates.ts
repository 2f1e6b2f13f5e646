/** Holds the measures of a step against the truth about its objective h. */
import type { Measure, Measured, Measures } from '@proxloop/core';
import { describeValue, distance, dot, norm2 } from '@proxloop/linalg';
import { shown, type Findings } from '../report.js';
import { isVector } from '../snapshot.js';
import { along, atMost, minus } from '../vectors.js';
import { isUnsuitable } from './runs.js';
import { gradientAt, proxAt, type Truth } from './truth.js';

/** A copy of a step's point and of one of its measures. */
export interface Claim {
  readonly measure: Measure;
  readonly x: Float64Array;
  readonly value: unknown;
}

/** A fault, `undefined` if the claim holds, or `null` if the truth does not reach that far. */
type Verdict = string | undefined | null;

const PROBING_STEPS = [1, 1e-2, 1e-4];

function valueFault(value: unknown): string | undefined {
  const broken =
    value === undefined || Number.isNaN(value) || (isVector(value) && value.some(Number.isNaN));
  return broken
    ? `its value is ${isVector(value) ? 'a vector with NaN' : describeValue(value)}`
    : undefined;
}

/** The value of a measure that was promised, or `undefined` once it is noted why there is none. */
export function readPromised(
  measure: Measure,
  read: (() => unknown) | undefined,
  findings: Findings,
): unknown {
  try {
    const value = read?.();
    const fault = read ? valueFault(value) : 'does not supply it';
    findings.record('supplies its measures', fault && `it promises '${measure}', but ${fault}`);
    return fault ? undefined : value;
  } catch (error) {
    // A measure may need an oracle that only some problems have.
    if (!isUnsuitable(error)) {
      throw error;
    }
    findings.skip(`supplies ${measure}`, (error as Error).message);
    return undefined;
  }
}

function copyOf(value: unknown): unknown {
  if (isVector(value)) {
    return value.slice();
  }
  return value?.constructor === Object ? { ...value } : value;
}

/** Reads the promised measures of a step. */
export function claimsOf(
  step: { readonly x: Float64Array; readonly measures?: Measured },
  promised: readonly Measure[],
  findings: Findings,
): Claim[] {
  const x = step.x.slice();
  return promised.flatMap((measure) => {
    const certificate = step.measures?.[measure];
    const value = readPromised(measure, certificate?.bind(step.measures), findings);
    return value === undefined ? [] : [{ measure, x, value: copyOf(value) }];
  });
}

/** Points that are likely to do better than x: towards the best one, and down the gradient. */
function rivalsOf(truth: Truth, x: Float64Array): Float64Array[] {
  const { best, composite } = truth;
  const gradient = composite && gradientAt(composite, x);
  return PROBING_STEPS.flatMap((step) => [
    ...(best ? [along(x, step, minus(best.x, x))] : []),
    ...(composite ? [proxAt(composite, along(x, -step, gradient!), step)] : []),
  ]);
}

/** Tries h(w) >= h(x) - fall(w - x) at every rival w. */
function fallFault(truth: Truth, x: Float64Array, fall: (move: Float64Array) => number): Verdict {
  const rivals = rivalsOf(truth, x);
  const value = truth.objective(x);
  if (rivals.length === 0 || !Number.isFinite(value)) {
    return null;
  }
  for (const rival of rivals) {
    const fell = value - truth.objective(rival);
    const allowed = fall(minus(rival, x));
    if (fell > allowed && !atMost(fell, allowed, Math.abs(value))) {
      return `the objective falls by ${shown(fell)} to another point, where it allows ${shown(allowed)}`;
    }
  }
  return undefined;
}

/** s is a subgradient exactly when a prox step along s - grad f(x) comes back to x. */
function subgradientFault(slope: Float64Array, x: Float64Array, truth: Truth): Verdict {
  const { composite } = truth;
  if (composite === undefined) {
    return fallFault(truth, x, (move) => -dot(slope, move));
  }
  const gradient = gradientAt(composite, x);
  const step = 1e-3;
  const error = distance(proxAt(composite, along(x, step, minus(slope, gradient)), step), x) / step;
  return atMost(error, 0, norm2(gradient) + norm2(slope) + norm2(x))
    ? undefined
    : `it is at least ${shown(error)} away from every subgradient at the step's point`;
}

/** No subgradient is shorter than the gradient mapping, whatever its step. */
function residualFault(residual: number, x: Float64Array, truth: Truth): Verdict {
  const { composite } = truth;
  if (composite === undefined) {
    return fallFault(truth, x, (move) => residual * norm2(move));
  }
  const gradient = gradientAt(composite, x);
  const step = 1e-4;
  const least = distance(proxAt(composite, along(x, -step, gradient), step), x) / step;
  return atMost(least, residual, norm2(gradient) + norm2(x))
    ? undefined
    : `it is ${shown(residual)}, but no subgradient there is shorter than ${shown(least)}`;
}

function gapFault(gap: number, x: Float64Array, truth: Truth): Verdict {
  const value = truth.objective(x);
  if (truth.least === undefined || !Number.isFinite(value)) {
    return fallFault(truth, x, () => gap);
  }
  return atMost(value - truth.least, gap, Math.abs(value))
    ? undefined
    : `it is ${shown(gap)}, but the point is ${shown(value - truth.least)} above the minimum`;
}

function distanceFault(bound: number, x: Float64Array, { best }: Truth): Verdict {
  if (!best?.isMinimiser) {
    return null;
  }
  const actual = distance(x, best.x);
  return atMost(actual, bound, 10 * norm2(x))
    ? undefined
    : `it is ${shown(bound)}, but the minimiser is ${shown(actual)} away`;
}

const VERIFIERS: {
  [Name in Measure]?: (value: Measures[Name], x: Float64Array, truth: Truth) => Verdict;
} = {
  subgradient: subgradientFault,
  residual: residualFault,
  epsilonResidual: ({ norm, epsilon }, x, truth) =>
    fallFault(truth, x, (move) => norm * norm2(move) + epsilon),
  gap: gapFault,
  distance: distanceFault,
};

/** @param source - How the check's name begins, such as `gives`. */
export function verifyClaims(
  source: string,
  claims: readonly Claim[],
  truth: Truth | undefined,
  findings: Findings,
): void {
  for (const { measure, x, value } of claims) {
    const name = `${source} ${measure}`;
    const verify = VERIFIERS[measure];
    const verdict = verify && truth ? verify(value as never, x, truth) : null;
    if (verdict !== null) {
      findings.record(name, verdict);
    } else if (verify) {
      findings.skip(name, 'the testkit cannot work out the objective that it speaks of');
    } else {
      findings.skip(name, 'the testkit does not know what this measure means');
    }
  }
}
