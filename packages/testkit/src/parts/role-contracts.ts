/** What the roles and the kinds of metric that ship with proxloop promise of each call. */
import type { LinePoint, Norm, Penalty } from '@proxloop/classics';
import { describeValue, dot } from '@proxloop/linalg';
import { pointsAround } from '../functions/specimen.js';
import { shown, type Findings } from '../report.js';
import { Snapshot } from '../snapshot.js';
import { agree, atMost, written } from '../vectors.js';

/** Each test returns the fault, if it finds one. */
export interface Contract {
  /** Whether no argument is a place for the answer. */
  readonly readOnly?: boolean;
  started?(started: unknown): string | undefined;
  returned?(result: unknown, member: string, inputs: readonly unknown[]): string | undefined;
  /** For a contract that speaks of what happens during a call. It may replace the inputs. */
  around?(inputs: unknown[], proceed: () => unknown, findings: Findings): unknown;
}

const unless = (holds: boolean, what: string, value: unknown) =>
  holds ? undefined : `expected ${what}, got ${describeValue(value)}`;

const within = (value: unknown, least: number, most: number) =>
  typeof value === 'number' && value >= least && value <= most;

const isPositive = (value: unknown) => within(value, Number.MIN_VALUE, Number.MAX_VALUE);

const positive = (what: string, value: unknown) =>
  unless(isPositive(value), `a positive, finite ${what}`, value);

function backtrackingFault(result: unknown, member: string, [length]: readonly unknown[]) {
  if (member === 'trusts') {
    return unless(typeof result === 'boolean', 'a boolean from trusts', result);
  }
  const shorter = member !== 'retry' || (result as number) < (length as number);
  return positive('length', result) ?? unless(shorter, 'a shorter length from retry', result);
}

function watchLineSearch(inputs: unknown[], proceed: () => unknown, findings: Findings) {
  const [evaluate, origin] = inputs as [(step: number) => LinePoint, LinePoint];
  let last: { step: number; value: number } | undefined;
  inputs[0] = (step: number) => {
    const point = evaluate(step);
    last = { step, value: point.value };
    return point;
  };
  const step = proceed();
  if (step !== undefined) {
    const fault =
      positive('step', step) ??
      unless(step === last?.step, 'the step that it evaluated last', step) ??
      unless(atMost(last!.value, origin.value), 'a step that does not raise the value', step);
    findings.record('contract', fault);
  }
  return step;
}

function relaxationFault(result: unknown, _: string, [interval]: readonly unknown[]) {
  const { least = 0, most = 2 } = (interval ?? {}) as { least?: number; most?: number };
  const allowed = result === undefined || (isPositive(result) && within(result, least, most));
  return unless(allowed, `a relaxation from ${shown(least)} to ${shown(most)}`, result);
}

function normFault(result: unknown, _: string, [dimension]: readonly unknown[]) {
  const norm = result as Norm;
  const origin = new Float64Array(dimension as number);
  const axes = [...origin.keys()].map((axis) => origin.map((__, index) => Number(index === axis)));
  const points = [...axes, ...pointsAround(origin)];
  const snapshot = new Snapshot();
  points.forEach((point) => snapshot.add('the argument of apply', point));
  const images = points.map((x) => written(x.length, (out) => norm.apply(x, out)));
  const early = snapshot.restore() ?? positive("'smallest'", norm.smallest);
  const faults = points.map((x, index) => {
    const quotient = dot(x, images[index]) / dot(x, x);
    if (!atMost(norm.smallest, quotient) || !atMost(quotient, norm.largest)) {
      return `x'Wx / x'x is ${shown(quotient)}, outside the stated ${shown(norm.smallest)} to ${shown(norm.largest)}`;
    }
    const symmetric = axes.every((_axis, axis) => agree(images[index][axis], dot(x, images[axis])));
    return symmetric ? undefined : 'W is not a symmetric linear map';
  });
  return early ?? faults.find(Boolean);
}

export const ROLE_CONTRACTS: ReadonlyMap<string, Contract> = new Map<string, Contract>(
  Object.entries({
    momentum: {
      returned: (weight, member) =>
        unless(member !== 'next' || within(weight, 0, 1), 'a weight from 0 to 1', weight),
    },
    restart: {
      readOnly: true,
      returned: (answer) => unless(typeof answer === 'boolean', 'a boolean', answer),
    },
    backtracking: { returned: backtrackingFault },
    lineSearch: { around: watchLineSearch },
    penalty: {
      started: (rule) => positive('initial penalty', (rule as Penalty).initial),
      returned: (penalty, member) => (member === 'next' ? positive('penalty', penalty) : undefined),
    },
    relaxation: { returned: relaxationFault },
    boundary: {
      returned: (step, _, [limit]) =>
        unless(within(step, 0, limit as number), 'a step that stays within the boundary', step),
    },
  } satisfies Record<string, Contract>),
);

export const METRIC_CONTRACTS: ReadonlyMap<string, Contract> = new Map<string, Contract>(
  Object.entries({
    norm: { returned: normFault },
    primalWeight: { returned: (weight) => positive('weight', weight) },
    scaling: {
      returned: (factor, _, [, factors]) =>
        positive('factor for the objective', factor) ??
        unless((factors as Float64Array).every(isPositive), 'positive, finite factors', factors),
    },
  } satisfies Record<string, Contract>),
);
