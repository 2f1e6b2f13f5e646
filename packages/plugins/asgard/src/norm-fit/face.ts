/** The weights that may be nonzero, with their signs, and the Newton system on them. */
import type { Evaluations } from '@proxloop/core';
import { Cholesky } from '@proxloop/linalg';
import type { NormFit } from './structure.js';

/** Systems are padded with about this many rows, so that a factor's memory serves many sizes. */
const PADDING = 32;
/** Added to the unit diagonal, so that dependent columns give a long step and not a failure. */
const LEAST_SHIFT = 1e-13;

export interface Member {
  readonly index: number;
  readonly sign: number;
  /** The products of its column with those of the members up to itself. */
  products: number[];
}

export class Face {
  members: Member[] = [];
  readonly holds: Uint8Array;
  private readonly axis: Float64Array;
  private readonly column: Float64Array;
  private readonly products: Float64Array;
  private system?: Cholesky;
  private matrix = new Float64Array(0);

  constructor(
    private readonly fit: NormFit,
    private readonly evaluations: Evaluations,
  ) {
    const { rows, columns } = fit.X;
    this.holds = new Uint8Array(columns);
    this.axis = new Float64Array(columns);
    this.products = new Float64Array(columns);
    this.column = new Float64Array(rows);
  }

  add(index: number, sign: number): void {
    const { axis, column, products } = this;
    axis[index] = 1;
    this.fit.X.apply(axis, column);
    axis[index] = 0;
    this.fit.X.applyTranspose(column, products);
    this.evaluations.product += 2;
    const known = this.members.map((member) => products[member.index]);
    this.members.push({ index, sign, products: [...known, products[index]] });
    this.holds[index] = 1;
  }

  /** Returns whether any member left. */
  drop(leaves: (member: Member) => boolean): boolean {
    const stays = this.members.map((member) => !leaves(member));
    if (!stays.includes(false)) {
      return false;
    }
    this.members.forEach((member, place) => (this.holds[member.index] = Number(stays[place])));
    this.members = this.members.filter((_, place) => stays[place]);
    for (const member of this.members) {
      member.products = member.products.filter((_, place) => stays[place]);
    }
    return true;
  }

  /**
   * Solves ((X'X - flat flat') / level + ridge) out = -slope on the face, and writes 0 off it.
   * Returns false if the numbers are not finite.
   */
  solve(slope: Float64Array, level: number, flat: Float64Array | undefined, out: Float64Array) {
    const { members, fit } = this;
    const system = this.reserve(members.length);
    const { size } = system;
    const matrix = this.matrix.fill(0);
    const scales = members.map(
      ({ index, products }, place) =>
        1 / (Math.sqrt(products[place] + level * fit.ridge[index]) || 1),
    );
    const flats = members.map(({ index }) => flat?.[index] ?? 0);
    const solution = new Float64Array(size);
    for (let place = 0; place < size; place++) {
      matrix[place * size + place] = 1;
    }
    members.forEach(({ index, products }, place) => {
      for (let other = 0; other < place; other++) {
        const entry = products[other] - flats[other] * flats[place];
        matrix[other * size + place] = entry * scales[other] * scales[place];
      }
      matrix[place * size + place] -= (flats[place] * scales[place]) ** 2;
      solution[place] = -level * slope[index] * scales[place];
    });
    for (let shift = LEAST_SHIFT; shift < 1; shift *= 100) {
      this.evaluations.factorization++;
      if (system.factor(matrix, shift)) {
        system.solve(solution, solution);
        out.fill(0);
        members.forEach(({ index }, place) => (out[index] = solution[place] * scales[place]));
        return true;
      }
    }
    return false;
  }

  /** A factor with room for this many. It is kept while the face stays near its size. */
  private reserve(count: number): Cholesky {
    const spare = (this.system?.size ?? -1) - count;
    if (spare < 0 || spare > 2 * PADDING) {
      this.system = new Cholesky(count + PADDING);
      this.matrix = new Float64Array(this.system.size ** 2);
    }
    return this.system!;
  }
}
