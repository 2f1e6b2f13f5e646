/** The loop that Newton and quasi-Newton methods share: find a direction, and search along it. */
import type { SmoothView, Start, Steps } from '@proxloop/core';
import { allFinite, combine, distance, dot, norm2 } from '@proxloop/linalg';
import type { LineSearch } from '../roles.js';

/** A point with its gradient. */
export interface Iterate {
  readonly x: Float64Array;
  readonly gradient: Float64Array;
}

/** What sets one descent method apart from another. */
export interface Directions {
  /** Writes a direction whose natural step is 1. Returns false if it has none. */
  find(at: Iterate, out: Float64Array): boolean | Generator<undefined, boolean, undefined>;
  /** Hears of each step that was taken. */
  learn?(from: Iterate, to: Iterate): void;
  /** Hears that its direction led nowhere. */
  forget?(): void;
}

export function* descend(
  { smooth, dimension }: SmoothView,
  start: Start,
  directions: Directions,
  search: LineSearch,
): Steps {
  const direction = new Float64Array(dimension);
  let current: Iterate = { x: start.x.slice(), gradient: new Float64Array(dimension) };
  let trial: Iterate = { x: new Float64Array(dimension), gradient: new Float64Array(dimension) };
  let value = smooth.valueAndGradient(current.x, current.gradient);
  let trialValue = value;
  if (!Number.isFinite(value) || !allFinite(current.gradient)) {
    return 'numericalError';
  }
  const measures = { subgradient: () => current.gradient };

  function evaluate(step: number) {
    combine(1, current.x, step, direction, trial.x);
    trialValue = smooth.valueAndGradient(trial.x, trial.gradient);
    return { value: trialValue, slope: dot(trial.gradient, direction) };
  }

  /** The step along `direction`, if there is one that moves the point by more than rounding. */
  function searchLine(): number | undefined {
    const slope = dot(current.gradient, direction);
    const step = slope < 0 ? search(evaluate, { value, slope }) : undefined;
    const moved =
      step !== undefined && distance(trial.x, current.x) > Number.EPSILON * norm2(trial.x);
    return moved ? step : undefined;
  }

  for (;;) {
    const found = directions.find(current, direction);
    const hasDirection = typeof found === 'boolean' ? found : yield* found;
    let step = hasDirection ? searchLine() : undefined;
    if (step === undefined) {
      // Steepest descent, with a first trial as long as the point itself.
      directions.forget?.();
      const factor = Math.max(1, norm2(current.x)) / norm2(current.gradient);
      combine(-factor, current.gradient, 0, current.gradient, direction);
      step = searchLine();
    }
    if (step !== undefined) {
      directions.learn?.(current, trial);
      [current, trial] = [trial, current];
      value = trialValue;
    } else if (Number.isNaN(trialValue) || !allFinite(trial.gradient)) {
      return 'numericalError';
    }
    yield {
      x: current.x,
      measures,
      estimate: norm2(current.gradient),
      final: step === undefined,
      stepSizes: { step: step ?? 0 },
    };
  }
}
