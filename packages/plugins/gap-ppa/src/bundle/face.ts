/**
 * A face of the simplex, with a Cholesky factor of H + shift 11' on it. On the simplex the shift
 * changes the objective by a constant, and it makes the matrix definite exactly when the quadratic
 * has one minimiser on the face.
 */

/** A pivot below this share of its diagonal entry is rounding. */
const LEAST_PIVOT = 64 * Number.EPSILON;

export class Face {
  /** The weights that are free to be positive. */
  readonly members: number[] = [];
  /** How many members, from the first, the factor covers. */
  private factored = 0;
  private hessian: readonly Float64Array[] = [];
  private shift = 1;
  /** The rows of the lower triangle. */
  private readonly rows: Float64Array[] = [];
  private ones = new Float64Array(0);

  /** Begins again, on the face that the weights lie in. */
  reset(hessian: readonly Float64Array[], weights: Float64Array): void {
    this.hessian = hessian;
    this.members.length = 0;
    this.factored = 0;
    let typical = 0;
    weights.forEach((weight, index) => {
      if (weight > 0) {
        this.members.push(index);
        typical += weight * hessian[index][index];
      }
    });
    this.shift = typical || 1;
    if (this.ones.length < weights.length) {
      this.ones = new Float64Array(2 * weights.length);
    }
  }

  remove(place: number): void {
    this.members.splice(place, 1);
    this.factored = Math.min(this.factored, place);
  }

  /**
   * Writes a direction within the face, by place among the members. It is Newton's, and the result
   * is true; or else the quadratic is flat along it and does not rise.
   */
  direction(gradient: Float64Array, out: Float64Array): boolean {
    const { members, ones } = this;
    const definite = this.extend();
    const count = this.factored;
    out.fill(0);
    if (definite) {
      members.forEach((member, place) => (out[place] = -gradient[member]));
      this.forward(out, count);
    } else {
      for (let place = 0; place < count; place++) {
        out[place] = -this.rows[count][place];
      }
      out[count] = 1;
    }
    this.backward(out, count);
    ones.fill(1);
    this.forward(ones, count);
    this.backward(ones, count);
    const multiplier = sumOf(out, members.length) / sumOf(ones, count);
    for (let place = 0; place < count; place++) {
      out[place] -= multiplier * ones[place];
    }
    const slope = members.reduce((sum, member, place) => sum + gradient[member] * out[place], 0);
    if (!definite && slope > 0) {
      members.forEach((_, place) => (out[place] = -out[place]));
    }
    return definite;
  }

  /** Factors as many members as it can, and says whether that was all of them. */
  private extend(): boolean {
    const { members, hessian, shift, rows } = this;
    for (; this.factored < members.length; this.factored++) {
      const last = this.factored;
      const row = (rows[last] ??= new Float64Array(last + 1));
      for (let place = 0; place <= last; place++) {
        row[place] = hessian[members[last]][members[place]] + shift;
      }
      this.forward(row, last);
      let pivot = row[last];
      for (let place = 0; place < last; place++) {
        pivot -= row[place] ** 2;
      }
      if (!(pivot > LEAST_PIVOT * row[last])) {
        return false;
      }
      row[last] = Math.sqrt(pivot);
    }
    return true;
  }

  private forward(vector: Float64Array, count: number): void {
    for (let place = 0; place < count; place++) {
      const row = this.rows[place];
      let rest = vector[place];
      for (let before = 0; before < place; before++) {
        rest -= row[before] * vector[before];
      }
      vector[place] = rest / row[place];
    }
  }

  private backward(vector: Float64Array, count: number): void {
    for (let place = count - 1; place >= 0; place--) {
      const row = this.rows[place];
      const entry = (vector[place] /= row[place]);
      for (let before = 0; before < place; before++) {
        vector[before] -= row[before] * entry;
      }
    }
  }
}

function sumOf(vector: Float64Array, count: number): number {
  let sum = 0;
  for (let place = 0; place < count; place++) {
    sum += vector[place];
  }
  return sum;
}
