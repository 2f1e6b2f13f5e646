/**
 * The dual of the projection of G on the doubly stochastic matrices. With W = G + u e' + e v',
 * X = max(W, 0) and N = min(W, 0), it minimises
 *
 *     |X|^2 / 2 - sum(u) - sum(v) + (sum(u) - sum(v))^2 / (4n)
 *
 * The first three terms have the gradient R = (Xe - e, X'e - e). They are constant along (e, -e),
 * where rounding would send a Newton step adrift; the last term pins that direction.
 */
import { symmetricOperator, type SmoothFunction } from '@proxloop/core';
import { norm2, normInf, type LinearOperator } from '@proxloop/linalg';
import type { SmoothProxDual } from '../prox-dual.js';
import { roundInto } from './rounding.js';

/** The mean of the entries of (u, -v). */
function tiltOf(multipliers: Float64Array, size: number): number {
  let difference = 0;
  for (let index = 0; index < size; index++) {
    difference += multipliers[index] - multipliers[size + index];
  }
  return difference / (2 * size);
}

export class BirkhoffDual implements SmoothProxDual {
  readonly dimension: number;
  readonly objective: SmoothFunction;
  private target: Float64Array = new Float64Array(0);
  private readonly multipliers: Float64Array;
  private readonly residual: Float64Array;
  private readonly positive: Float64Array;
  private readonly rounded: Float64Array;
  private readonly deficits: Float64Array;
  /** The positive entries of W at the latest Hessian, in compressed rows. */
  private readonly support: { readonly starts: Int32Array; readonly columns: Int32Array };
  private value = NaN;
  private negativeNorm = NaN;
  private isEvaluated = false;
  private isRounded = false;

  constructor(private readonly size: number) {
    this.dimension = 2 * size;
    this.multipliers = new Float64Array(2 * size);
    this.residual = new Float64Array(2 * size);
    this.deficits = new Float64Array(2 * size);
    this.positive = new Float64Array(size * size);
    this.rounded = new Float64Array(size * size);
    this.support = { starts: new Int32Array(size + 1), columns: new Int32Array(size * size) };
    const valueAndGradient = this.valueAndGradient.bind(this);
    this.objective = {
      name: 'dual of the Birkhoff projection',
      dimension: 2 * size,
      lipschitz: 2 * size,
      value: (multipliers) => {
        this.moveTo(multipliers);
        return this.value;
      },
      gradient: valueAndGradient,
      valueAndGradient,
      hessian: (multipliers) => this.hessian(multipliers),
    };
  }

  pose(target: Float64Array): void {
    this.target = target;
    this.isEvaluated = false;
  }

  /** The multipliers of the projection that ignores the signs. */
  guess(out: Float64Array): void {
    const { size, target } = this;
    let total = 0;
    out.fill(0);
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        const share = target[row * size + column] / size;
        out[row] -= share;
        out[size + column] -= share;
        total += share;
      }
    }
    for (let index = 0; index < 2 * size; index++) {
      out[index] += (1 + total) / (2 * size);
    }
  }

  moveTo(point: Float64Array): void {
    const { size, target, multipliers, residual, positive } = this;
    if (this.isEvaluated && point.every((entry, index) => entry === multipliers[index])) {
      return;
    }
    multipliers.set(point);
    residual.fill(-1);
    let positiveSquares = 0;
    let negativeSquares = 0;
    let total = 0;
    for (let row = 0; row < size; row++) {
      const shift = multipliers[row];
      let sum = 0;
      for (let column = 0, place = row * size; column < size; column++, place++) {
        const entry = target[place] + shift + multipliers[size + column];
        if (entry <= 0) {
          positive[place] = 0;
          negativeSquares += entry * entry;
        } else {
          positive[place] = entry;
          positiveSquares += entry * entry;
          sum += entry;
          residual[size + column] += entry;
        }
      }
      residual[row] += sum;
      total += shift + multipliers[size + row];
    }
    this.value = positiveSquares / 2 - total + size * tiltOf(multipliers, size) ** 2;
    this.negativeNorm = Math.sqrt(negativeSquares);
    this.isEvaluated = true;
    this.isRounded = false;
  }

  point(): Float64Array {
    return this.positive;
  }

  feasiblePoint(): Float64Array {
    if (!this.isRounded) {
      roundInto(this.positive, this.size, this.rounded, this.deficits);
      this.isRounded = true;
    }
    return this.rounded;
  }

  infeasibility(): number {
    return norm2(this.residual);
  }

  epsilon(): number {
    return this.negativeNorm * this.infeasibility();
  }

  /** |S - X|^2 / 2 - <N, S>: the duality gap, as a sum in which nothing cancels. */
  gap(): number {
    const { size, target, multipliers, positive } = this;
    const rounded = this.feasiblePoint();
    let gap = 0;
    for (let row = 0; row < size; row++) {
      for (let column = 0, place = row * size; column < size; column++, place++) {
        const entry = target[place] + multipliers[row] + multipliers[size + column];
        gap += (rounded[place] - positive[place]) ** 2 / 2 - Math.min(entry, 0) * rounded[place];
      }
    }
    return gap;
  }

  private valueAndGradient(multipliers: Float64Array, out: Float64Array): number {
    const { size, residual } = this;
    this.moveTo(multipliers);
    const tilt = tiltOf(multipliers, size);
    for (let index = 0; index < size; index++) {
      out[index] = residual[index] + tilt;
      out[size + index] = residual[size + index] - tilt;
    }
    // A gradient that is all rounding error is reported as zero, so that no solver chases it.
    if (normInf(out) <= 4 * Number.EPSILON * Math.sqrt(size) * (1 + normInf(multipliers))) {
      out.fill(0);
    }
    return this.value;
  }

  /** A generalised Hessian. A product with it costs as much as X has positive entries. */
  private hessian(multipliers: Float64Array): LinearOperator {
    const { size, positive } = this;
    const { starts, columns } = this.support;
    this.moveTo(multipliers);
    let count = 0;
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        if (positive[row * size + column] > 0) {
          columns[count++] = size + column;
        }
      }
      starts[row + 1] = count;
    }
    return symmetricOperator(2 * size, (direction, out) => {
      const tilt = tiltOf(direction, size);
      out.fill(-tilt, size);
      for (let row = 0; row < size; row++) {
        let sum = tilt;
        for (let place = starts[row]; place < starts[row + 1]; place++) {
          const change = direction[row] + direction[columns[place]];
          sum += change;
          out[columns[place]] += change;
        }
        out[row] = sum;
      }
    });
  }
}
