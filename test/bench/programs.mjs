// Seeded families of QPs, as plain data. Within a family of one size, only values change.
import { seededRandom } from 'proxloop';

const filled = (length, value) => new Float64Array(length).fill(value);

/** Triplets from a list of [row, column, value]. */
function triplets(shape, entries) {
  return {
    shape,
    rows: Int32Array.from(entries, (entry) => entry[0]),
    columns: Int32Array.from(entries, (entry) => entry[1]),
    values: Float64Array.from(entries, (entry) => entry[2]),
  };
}

function diagonal(values) {
  const entries = Array.from(values, (value, index) => [index, index, value]);
  return triplets([values.length, values.length], entries);
}

const TIME_STEP = 0.2;

/** The rows that tie each stage's positions and velocities to those of the stage before. */
function chainDynamics(masses, horizon, stiffness) {
  const entries = [];
  for (let stage = 0; stage < horizon; stage++) {
    for (let mass = 0; mass < masses; mass++) {
      const row = 2 * masses * stage + mass;
      const position = 3 * masses * stage + mass;
      const velocity = position + masses;
      const force = velocity + masses;
      entries.push([row, position, 1], [row, velocity, -TIME_STEP]);
      entries.push([row + masses, velocity, 1], [row + masses, force, -TIME_STEP]);
      if (stage === 0) {
        continue;
      }
      const earlier = position - 3 * masses;
      entries.push([row, earlier, -1], [row + masses, earlier + masses, -1]);
      entries.push([row + masses, earlier, 2 * TIME_STEP * stiffness]);
      for (const side of [-1, 1].filter((side) => mass + side >= 0 && mass + side < masses)) {
        entries.push([row + masses, earlier + side, -TIME_STEP * stiffness]);
      }
    }
  }
  return triplets([2 * masses * horizon, 3 * masses * horizon], entries);
}

/**
 * Model predictive control of a chain of masses and springs, with bounded forces. The seed draws
 * the state that the chain starts from, in `lower` and `upper`, and the stiffness, in `A`.
 */
export function controlProgram({ masses, horizon }, seed) {
  const random = seededRandom(seed);
  const size = 3 * masses * horizon;
  const isForce = (index) => index % (3 * masses) >= 2 * masses;
  const sides = filled(2 * masses * horizon, 0).map((_, row) =>
    row < 2 * masses ? random.normal() : 0,
  );
  const limits = filled(size, 0).map((_, index) => (isForce(index) ? 0.5 : Infinity));
  return {
    P: diagonal(filled(size, 0).map((_, index) => (isForce(index) ? 0.1 : 1))),
    q: filled(size, 0),
    constant: 0,
    A: chainDynamics(masses, horizon, Math.exp(0.1 * random.normal())),
    lower: sides,
    upper: sides,
    xLower: limits.map((limit) => -limit),
    xUpper: limits,
  };
}

/**
 * A long-only portfolio under a factor model of risk: the weights, then their exposures to the
 * factors. The seed draws the returns, in `q`, the assets' own risks, in `P`, and the loadings, in `A`.
 */
export function portfolioProgram({ assets, factors }, seed) {
  const random = seededRandom(seed);
  const size = assets + factors;
  const perVariable = (ofAsset, ofFactor) =>
    filled(size, ofFactor).map((value, index) => (index < assets ? ofAsset() : value));
  const entries = [];
  for (let factor = 0; factor < factors; factor++) {
    entries.push([factor, assets + factor, -1]);
    for (let asset = factor % 2; asset < assets; asset += 2) {
      entries.push([factor, asset, random.normal()]);
    }
  }
  for (let asset = 0; asset < assets; asset++) {
    entries.push([factors, asset, 1]);
  }
  const sides = filled(factors + 1, 1).fill(0, 0, factors);
  return {
    P: diagonal(perVariable(() => Math.exp(random.normal()), 1)),
    q: perVariable(() => -random.normal(), 0),
    constant: 0,
    A: triplets([factors + 1, size], entries),
    lower: sides,
    upper: sides,
    xLower: perVariable(() => 0, -Infinity),
    xUpper: perVariable(() => 0.1, Infinity),
  };
}
