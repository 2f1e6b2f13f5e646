/** What a function states about itself: a Lipschitz constant, convexity, its quadratic pieces. */
import { entryOf, type QuadraticPieces } from '@proxloop/core';
import { dot, norm2 } from '@proxloop/linalg';
import { shown } from '../report.js';
import { agree, along, atMost, minus, times, written } from '../vectors.js';
import type { Specimen } from './specimen.js';

const POWER_STEPS = 8;
const REACH = 1e-3;

/** The power method on differences of the gradient finds the steepest direction near each point. */
export function checkLipschitz(specimen: Specimen): void {
  const { subject, findings } = specimen;
  const stated = subject.gradient && subject.lipschitz;
  for (const [index, x] of stated === undefined ? [] : specimen.inside.entries()) {
    const gradient = specimen.gradient(x);
    let [direction] = specimen.directionsFor(index);
    for (let count = 0; count < POWER_STEPS; count++) {
      const other = along(x, REACH, direction);
      if (!Number.isFinite(specimen.value(other))) {
        break;
      }
      const change = minus(specimen.gradient(other), gradient);
      const rate = norm2(change) / REACH;
      findings.expect(
        'lipschitz',
        atMost(rate, stated! * (1 + 1e-6), norm2(gradient)),
        () => `it states ${shown(stated!)}, but the gradient changes at the rate ${shown(rate)}`,
      );
      if (!(rate > 0)) {
        break;
      }
      direction = times(1 / norm2(change), change);
    }
  }
}

/** The rate at which the second and third derivatives change, by the same power method. */
export function checkHigherLipschitz(specimen: Specimen): void {
  const { subject, findings } = specimen;
  const derivatives = {
    hessianLipschitz:
      subject.hessian && ((x: Float64Array, unit: Float64Array) => specimen.hessianTimes(x, unit)),
    thirdDerivativeLipschitz:
      subject.thirdDerivative &&
      ((x: Float64Array, unit: Float64Array) =>
        specimen.vector('thirdDerivative', [x, unit], (out) =>
          subject.thirdDerivative!(x, unit, out),
        )),
  };
  for (const name of ['hessianLipschitz', 'thirdDerivativeLipschitz'] as const) {
    const derivative = derivatives[name];
    const stated = subject[name];
    if (derivative === undefined || stated === undefined) {
      continue;
    }
    for (const [index, x] of specimen.inside.entries()) {
      let [direction] = specimen.directionsFor(index);
      for (let count = 0; count < POWER_STEPS; count++) {
        const other = along(x, REACH, direction);
        if (!Number.isFinite(specimen.value(other))) {
          break;
        }
        const here = derivative(x, direction);
        const change = minus(derivative(other, direction), here);
        const rate = norm2(change) / REACH;
        findings.expect(
          name,
          atMost(rate, stated * (1 + 1e-6), norm2(here)),
          () => `it states ${shown(stated)}, but the derivative changes at the rate ${shown(rate)}`,
        );
        if (!(rate > 0)) {
          break;
        }
        direction = times(1 / norm2(change), change);
      }
    }
  }
}

/** A function that does not say otherwise is taken to be convex, so silence is a claim too. */
export function checkConvex(specimen: Specimen): void {
  for (const [index, x] of specimen.subject.convex === false ? [] : specimen.inside.entries()) {
    const value = specimen.value(x);
    for (const rival of specimen.rivalsOf(x, index)) {
      const chord = 0.5 * (value + specimen.value(rival));
      const middle = specimen.value(along(x, 0.5, minus(rival, x)));
      // On a face of the domain, rounding alone can put the midpoint outside.
      const rounded = middle === Infinity && isNearDomain(specimen, x, rival);
      specimen.findings.expect(
        'convex',
        rounded || atMost(middle, chord, Math.abs(value)),
        () =>
          `the value ${shown(middle)} at a midpoint is above the chord's ${shown(chord)}; a function that is not convex must say convex: false`,
      );
    }
  }
}

function isNearDomain(specimen: Specimen, x: Float64Array, rival: Float64Array): boolean {
  const middle = along(x, 0.5, minus(rival, x));
  return specimen.subject.prox !== undefined && norm2(specimen.pairAt(middle, 1e-12).slope) < 1e3;
}

function valueOfPieces(pieces: QuadraticPieces, x: Float64Array): number {
  const { P, diagonal = 0, linear = 0, l1 = 0, lower = -Infinity, upper = Infinity } = pieces;
  const product = P && written(x.length, (out) => P.apply(x, out));
  let total = (pieces.constant ?? 0) + (product ? 0.5 * dot(x, product) : 0);
  for (const [index, entry] of x.entries()) {
    if (entry < entryOf(lower, index) || entry > entryOf(upper, index)) {
      return Infinity;
    }
    total += 0.5 * entryOf(diagonal, index) * entry ** 2;
    total += entryOf(linear, index) * entry + entryOf(l1, index) * Math.abs(entry);
  }
  return total;
}

export function checkQuadratic(specimen: Specimen): void {
  const pieces = specimen.subject.quadratic;
  const points = [...specimen.points, ...specimen.pairs.map(({ point }) => point)];
  for (const x of pieces ? points : []) {
    const value = specimen.value(x);
    const sum = valueOfPieces(pieces!, x);
    specimen.findings.expect(
      'quadratic',
      agree(value, sum),
      () => `the pieces add up to ${shown(sum)} where the value is ${shown(value)}`,
    );
  }
}
