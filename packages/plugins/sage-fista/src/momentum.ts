/**
 * The numbers t, beta and theta of Algorithm 1. They depend on the step length, so each trial works
 * them out anew from the last accepted step.
 *
 * The printed Step 3 has 4 (q_k - t_k^2) / q_{k+1} under its root, where the proofs need
 * 4 t_k^2 q_k / q_{k+1}. That ratio is written here so that it also holds when q is 0.
 */

export interface Moduli {
  readonly smoothModulus: number;
  readonly simpleModulus: number;
}

export interface Inertia {
  /** T = tau / (1 + tau mu_g / E), where E bounds the metric. */
  readonly dampedLength: number;
  readonly largestWeight: number;
  readonly q: number;
  readonly t: number;
  /** The weight of the extrapolation. */
  readonly beta: number;
  readonly theta: number;
}

function geometryOf(moduli: Moduli, length: number, largestWeight: number) {
  const { smoothModulus, simpleModulus } = moduli;
  const dampedLength = length / (1 + (length * simpleModulus) / largestWeight);
  const q = (dampedLength * (smoothModulus + simpleModulus)) / largestWeight;
  return { dampedLength, largestWeight, q };
}

/** Begins with the wanted t_0, or with the largest that the theorem allows if that is less. */
export function firstInertia(
  moduli: Moduli,
  length: number,
  largestWeight: number,
  wanted: number,
): Inertia {
  const geometry = geometryOf(moduli, length, largestWeight);
  const t = Math.min(wanted, 1 / Math.sqrt(geometry.q));
  const theta = (1 - t * geometry.q) / (geometry.dampedLength * t * t);
  return { ...geometry, t, beta: 0, theta };
}

export function nextInertia(
  moduli: Moduli,
  last: Inertia,
  length: number,
  largestWeight: number,
): Inertia {
  const { dampedLength, q } = geometryOf(moduli, length, largestWeight);
  const shortening = last.dampedLength / dampedLength;
  const ratio = q > 0 ? (shortening * largestWeight) / last.largestWeight : shortening;
  const lastSquared = last.t * last.t;
  const slack = 1 - last.q * lastSquared;
  const t = (slack + Math.sqrt(slack * slack + 4 * ratio * lastSquared)) / 2;
  const omega = Math.max(1 - t * q, 0);
  // 1 - q = (1 - tau mu_f / E) / (1 + tau mu_g / E), without the cancellation of a long step.
  const complement =
    ((1 - (length * moduli.smoothModulus) / largestWeight) * dampedLength) / length;
  // Since t >= 1, omega is at most 1 - q. Rounding must not make it more.
  const beta = ((last.t - 1) / t) * Math.min(omega / complement, 1);
  const theta = (last.theta * omega * shortening * lastSquared) / (t * t);
  return { dampedLength, largestWeight, q, t, beta, theta };
}
