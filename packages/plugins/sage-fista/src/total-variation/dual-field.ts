/**
 * The dual variable p of a denoising, laid out as `imageGradient` lays out differences, and the two
 * passes over it. Each pass works out the picture
 *
 *     x(p) = clamp(centre - variance M'p)
 *
 * a row ahead of where it is needed, so that x, M'p and Mx never leave the cache.
 */
import type { DenoisingView } from '../contracts.js';

/** No pixel has more neighbours. */
const NEIGHBOURS = 4;

export class DualField {
  /** p. Its entries across the last row and column stay 0, which the passes rely on. */
  readonly current: Float64Array;
  private readonly extrapolated: Float64Array;
  /** The step length of each group. */
  private readonly lengths: Float64Array;
  private readonly stride: number;
  /** Two rows of x. Each repeats its last pixel, which makes the last difference 0. */
  private readonly rows: readonly Float64Array[];

  constructor(readonly view: DenoisingView) {
    const { width, channels } = view.shape;
    this.stride = width * channels;
    this.current = new Float64Array(2 * view.centre.length);
    this.extrapolated = new Float64Array(this.current.length);
    this.lengths = new Float64Array(view.centre.length / view.members);
    this.rows = [0, 1].map(() => new Float64Array(this.stride + channels));
  }

  /** Begins at the given p, or at 0, without momentum. */
  reset(start?: Float64Array): void {
    const { current, stride } = this;
    const { height, channels } = this.view.shape;
    if (start === undefined) {
      current.fill(0);
    } else {
      current.set(start);
    }
    for (let row = 1; row <= height; row++) {
      for (let index = row * stride - channels; index < row * stride; index++) {
        current[2 * index] = 0;
      }
    }
    for (let index = (height - 1) * stride; index < height * stride; index++) {
      current[2 * index + 1] = 0;
    }
    this.extrapolated.set(current);
  }

  /**
   * The dual's Hessian is at most M diag(variance) M', whose row for the neighbours i and j sums to
   * at most 4 (variance_i + variance_j) in magnitude. One over the largest such sum in a group is a
   * safe step for that group, by Gershgorin's theorem. Without `local`, all take the shortest.
   */
  chooseLengths(local: boolean): void {
    const { lengths, stride } = this;
    const { variance, members, shape } = this.view;
    let shortest = Infinity;
    for (let group = 0; group < lengths.length; group++) {
      let widest = 0;
      for (let index = group * members; index < (group + 1) * members; index++) {
        const hasRight = (index % stride) + shape.channels < stride;
        const right = variance[hasRight ? index + shape.channels : index];
        const below = variance[index + stride < variance.length ? index + stride : index];
        widest = Math.max(widest, variance[index] + Math.max(right, below));
        shortest = Math.min(shortest, 1 / (2 * NEIGHBOURS * variance[index]));
      }
      lengths[group] = 1 / (NEIGHBOURS * widest);
    }
    if (!local) {
      lengths.fill(shortest);
    }
  }

  /** One projected gradient step from the extrapolated point, and the next extrapolation. */
  sweep(weight: number): void {
    const { extrapolated, rows } = this;
    const { height } = this.view.shape;
    this.recoverRow(extrapolated, 0);
    for (let row = 0; row < height; row++) {
      this.ascendRow(row, rows[row % 2], this.rowBelow(extrapolated, row), weight);
    }
  }

  /** Writes x(p), and returns the duality gap lambda TV(x) - <p, Mx>. */
  certify(out: Float64Array): number {
    const { current, rows } = this;
    let gap = 0;
    this.recoverRow(current, 0);
    for (let row = 0; row < this.view.shape.height; row++) {
      gap += this.certifyRow(row, rows[row % 2], this.rowBelow(current, row), out);
    }
    return Math.max(gap, 0);
  }

  /** The next row of x(field). The last row stands below itself. */
  private rowBelow(field: Float64Array, row: number): Float64Array {
    return row + 1 < this.view.shape.height ? this.recoverRow(field, row + 1) : this.rows[row % 2];
  }

  private recoverRow(field: Float64Array, row: number): Float64Array {
    const { stride } = this;
    const { centre, variance, lower, upper } = this.view;
    const { channels } = this.view.shape;
    const out = this.rows[row % 2];
    for (let place = 0, index = row * stride; place < stride; place++, index++) {
      const left = place < channels ? 0 : field[2 * (index - channels)];
      const above = row === 0 ? 0 : field[2 * (index - stride) + 1];
      const pull = left - field[2 * index] + (above - field[2 * index + 1]);
      const free = centre[index] - variance[index] * pull;
      out[place] = free < lower ? lower : free > upper ? upper : free;
    }
    out.copyWithin(stride, stride - channels, stride);
    return out;
  }

  private ascendRow(row: number, here: Float64Array, below: Float64Array, weight: number): void {
    const { current, extrapolated, lengths, stride } = this;
    const { members, lambda } = this.view;
    const { channels } = this.view.shape;
    const base = 2 * row * stride;
    let group = (row * stride) / members;
    for (let first = 0; first < stride; first += members) {
      const length = lengths[group++];
      let squared = 0;
      for (let place = first; place < first + members; place++) {
        const index = base + 2 * place;
        const across = extrapolated[index] + length * (here[place + channels] - here[place]);
        const down = extrapolated[index + 1] + length * (below[place] - here[place]);
        extrapolated[index] = across;
        extrapolated[index + 1] = down;
        squared += across * across + down * down;
      }
      const shrink = squared > lambda * lambda ? lambda / Math.sqrt(squared) : 1;
      for (let index = base + 2 * first; index < base + 2 * (first + members); index += 2) {
        const across = shrink * extrapolated[index];
        const down = shrink * extrapolated[index + 1];
        extrapolated[index] = across + weight * (across - current[index]);
        extrapolated[index + 1] = down + weight * (down - current[index + 1]);
        current[index] = across;
        current[index + 1] = down;
      }
    }
  }

  private certifyRow(row: number, here: Float64Array, below: Float64Array, out: Float64Array) {
    const { current, stride } = this;
    const { members, lambda } = this.view;
    const { channels } = this.view.shape;
    let gap = 0;
    for (let first = 0; first < stride; first += members) {
      let squared = 0;
      let product = 0;
      for (let place = first; place < first + members; place++) {
        const index = row * stride + place;
        const across = here[place + channels] - here[place];
        const down = below[place] - here[place];
        squared += across * across + down * down;
        product += current[2 * index] * across + current[2 * index + 1] * down;
        out[index] = here[place];
      }
      gap += lambda * Math.sqrt(squared) - product;
    }
    return gap;
  }
}
