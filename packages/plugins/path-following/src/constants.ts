/** The constants of Algorithm 1. The manual page lists where they differ from the printed ones. */

export interface Neighbourhood {
  /** How far an iterate may be from the path, in the local norm. */
  readonly beta: number;
  /** An iterate is within q sqrt(beta) of the next point of the path. */
  readonly q: number;
  /** A subproblem is solved to the gap delta^2 / 2. */
  readonly delta: number;
}

/** What the analysis knows of the first point. */
export interface Beginning {
  /** The barrier's parameter nu. */
  readonly parameter: number;
  /** The set's radius about its centre, n_nu. */
  readonly radius: number;
  /** The dual local norm of the barrier's gradient. */
  readonly kappa: number;
  /** The dual local norm of a subgradient of the objective. */
  readonly c0: number;
}

const a0 = ({ beta }: Neighbourhood, radius: number) => (1 - beta) / ((3 + beta) * radius);

/** The share sigma by which t may fall in one step, (33). */
export function provedShare({ beta, q }: Neighbourhood, parameter: number): number {
  const reach = q * Math.sqrt(beta);
  const drift = (1 + reach - Math.sqrt((1 - reach) ** 2 + 4 * beta)) / 2;
  return drift / ((1 + drift) * Math.sqrt(parameter));
}

/** The bound on kappa: (2a + 1 - sqrt(4a^2 + 1)) / 2, without its cancellation. */
export function largestKappa(neighbourhood: Neighbourhood, radius: number): number {
  const a = a0(neighbourhood, radius);
  return (2 * a) / (2 * a + 1 + Math.sqrt(4 * a * a + 1));
}

/** The bound on t0, Lemma 5. */
export function leastStart(neighbourhood: Neighbourhood, { radius, kappa, c0 }: Beginning): number {
  return c0 / ((a0(neighbourhood, radius) * (1 - 2 * kappa)) / (1 - kappa) - kappa);
}

/** The psi of (39): the objective is within t psi of the optimum. Infinite if t0 is too small. */
export function errorFactor(
  neighbourhood: Neighbourhood,
  beginning: Beginning,
  t0: number,
): number {
  const { beta, q, delta } = neighbourhood;
  const { parameter, radius, kappa, c0 } = beginning;
  const m0 = (radius * (1 - kappa) * (kappa + c0 / t0)) / (1 - 2 * kappa);
  const untilted = (distance: number) => ((1 - m0) * distance) / (1 - 2 * m0) + m0 / (1 - m0);
  const after = untilted(beta);
  const before = untilted(q * Math.sqrt(beta));
  if (m0 >= 0.5 || before >= 1) {
    return Infinity;
  }
  return (
    parameter +
    (Math.sqrt(parameter) * after) / (1 - before) +
    (before * (before + after + delta)) / (1 - before) ** 2 +
    delta ** 2 / 2 +
    m0 * after
  );
}
