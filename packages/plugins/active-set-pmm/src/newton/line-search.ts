/**
 * The exact minimum of a subproblem's objective along a line. The slope there is piecewise linear
 * and rising: it bends where a constraint comes or goes, and jumps where a variable crosses zero.
 */
import { dot } from '@proxloop/linalg';
import type { Iterate } from './iterate.js';

export interface LineMinimum {
  readonly length: number;
  /** The fall of the objective, summed from slopes so that no large values cancel. */
  readonly decrease: number;
  /** Whether it comes before every bend and jump. */
  readonly settled: boolean;
  /** Whether it is where a variable reaches zero. */
  readonly onKink: boolean;
}

export const NO_DESCENT: LineMinimum = { length: 0, decrease: 0, settled: true, onKink: false };

export class ExactLineSearch {
  /** Event k adds before * min(t, time) + after * max(t - time, 0) + (t > time) * jump at t. */
  private readonly times: Float64Array;
  private readonly before: Float64Array;
  private readonly after: Float64Array;
  private readonly jumps: Float64Array;
  private readonly undecided: Int32Array;
  private readonly product: Float64Array;
  private count = 0;
  /** The slope at 0, and the curvature that no event changes. */
  private slope = 0;
  private curvature = 0;

  constructor(private readonly point: Iterate) {
    const most = 2 * point.pastUpper.length + point.columns;
    this.times = new Float64Array(most);
    this.before = new Float64Array(most);
    this.after = new Float64Array(most);
    this.jumps = new Float64Array(most);
    this.undecided = new Int32Array(most);
    this.product = new Float64Array(point.columns);
  }

  /** `rates` is (dx, A dx). The iterate's multipliers must have been eliminated. */
  minimise(rates: Float64Array): LineMinimum {
    this.collectEvents(rates);
    if (!(this.slope < 0)) {
      return NO_DESCENT;
    }
    const { times, before, after, jumps } = this;
    const length = this.findRoot();
    let change = length * (this.slope + (this.curvature * length) / 2);
    let settled = true;
    let onKink = false;
    for (let event = 0; event < this.count; event++) {
      const early = Math.min(length, times[event]);
      const late = length - early;
      change += before[event] * early * (early / 2 + late);
      change += late * (jumps[event] + (after[event] * late) / 2);
      settled &&= length < times[event];
      onKink ||= length === times[event] && jumps[event] > 0;
    }
    return change < 0 ? { length, decrease: -change, settled, onKink } : NO_DESCENT;
  }

  private collectEvents(rates: Float64Array): void {
    const { P, x, gradient, weights, columns, pastUpper, pastLower, rho, delta } = this.point;
    const dx = rates.subarray(0, columns);
    P.apply(dx, this.product);
    this.count = 0;
    this.slope = 0;
    this.curvature = Math.max(dot(dx, this.product), 0) + rho * dot(dx, dx);
    for (let column = 0; column < columns; column++) {
      const rate = dx[column];
      this.slope += (gradient[column] + weights[column] * Math.sign(x[column] || rate)) * rate;
      if (weights[column] > 0 && x[column] * rate < 0) {
        this.add(-x[column] / rate, 0, 0, 2 * weights[column] * Math.abs(rate));
      }
    }
    for (let index = 0; index < rates.length; index++) {
      const rate = rates[index];
      const stiffness = (rate * rate) / delta;
      if (pastUpper[index] === pastLower[index]) {
        this.curvature += stiffness;
      } else if (rate !== 0) {
        this.addLimit(pastUpper[index], rate, stiffness);
        this.addLimit(-pastLower[index], -rate, stiffness);
      }
    }
  }

  /** One side of a constraint, which acts while `excess + t * rate` is positive. */
  private addLimit(excess: number, rate: number, stiffness: number): void {
    if (excess > 0 && rate > 0) {
      this.curvature += stiffness;
    } else if (excess > 0) {
      this.add(-excess / rate, stiffness, 0, 0);
    } else if (rate > 0 && -excess / rate < Infinity) {
      this.add(-excess / rate, 0, stiffness, 0);
    }
  }

  private add(time: number, before: number, after: number, jump: number): void {
    const event = this.count++;
    this.times[event] = time;
    this.before[event] = before;
    this.after[event] = after;
    this.jumps[event] = jump;
    this.undecided[event] = event;
  }

  /** Selection in place of a sort: each pivot decides about half of the events that are left. */
  private findRoot(): number {
    const { times, before, after, jumps, undecided } = this;
    // The root lies past `low`, where the slope is `lowSlope`. Decided events are in `curvature`.
    let low = 0;
    let lowSlope = this.slope;
    let curvature = this.curvature;
    for (let left = this.count; left > 0;) {
      const pivot = times[undecided[left >> 1]];
      let slope = lowSlope + curvature * (pivot - low);
      let jump = 0;
      for (let place = 0; place < left; place++) {
        const event = undecided[place];
        const time = times[event];
        slope += before[event] * (Math.min(time, pivot) - low);
        slope += time < pivot ? after[event] * (pivot - time) + jumps[event] : 0;
        jump += time === pivot ? jumps[event] : 0;
      }
      const passed = slope + jump < 0;
      if (!passed && !(slope > 0)) {
        return pivot;
      }
      let remaining = 0;
      for (let place = 0; place < left; place++) {
        const event = undecided[place];
        if (passed ? times[event] > pivot : times[event] < pivot) {
          undecided[remaining++] = event;
        } else {
          curvature += passed ? after[event] : before[event];
        }
      }
      left = remaining;
      low = passed ? pivot : low;
      lowSlope = passed ? slope + jump : lowSlope;
    }
    return low - lowSlope / curvature;
  }
}
