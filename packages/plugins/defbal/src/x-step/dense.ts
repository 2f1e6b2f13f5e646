/** Dense factorisations of the x-step's matrix: of H itself, or of a smaller one if H is wide. */
import { axpy, Cholesky, combine, gram, stack, toDense } from '@proxloop/linalg';
import type { Curvature, CurvatureSum, Factorization } from './curvature.js';

/** The sum of all the pieces but the diagonal, if there are any. */
function offDiagonalPieces({ matrices, grams }: Curvature): Float64Array | undefined {
  const [total, ...others] = [
    ...matrices.map((matrix) => toDense(matrix, 'P').values),
    ...grams.map(({ operator, weights }) => gram(operator, { weights }).values),
  ];
  others.forEach((values) => axpy(1, values, total));
  return total;
}

export function denseFactorization({ fixed, penalised }: CurvatureSum): Factorization {
  const size = fixed.diagonal.length;
  const fixedValues = offDiagonalPieces(fixed) ?? new Float64Array(size * size);
  const penalisedValues = offDiagonalPieces(penalised);
  const fixedDiagonal = fixed.diagonal.map((entry, row) => entry + fixedValues[row * (size + 1)]);
  // When M is the identity only the diagonal depends on c, and one matrix is enough.
  const values = penalisedValues ? new Float64Array(size * size) : fixedValues;
  const cholesky = new Cholesky(size);
  return {
    factor(penalty, shift) {
      if (penalisedValues) {
        combine(1, fixedValues, penalty, penalisedValues, values);
      }
      for (let row = 0; row < size; row++) {
        const place = row * (size + 1);
        const share = penalised.diagonal[row] + (penalisedValues?.[place] ?? 0);
        values[place] = fixedDiagonal[row] + penalty * share;
      }
      return cholesky.factor(values, shift);
    },
    solve: (rightSide, out) => cholesky.solve(rightSide, out),
  };
}

/** The number of rows that Woodbury's identity would factorise, or Infinity if it does not apply. */
export function woodburySize({ fixed, penalised }: CurvatureSum): number {
  const isUniform = ({ diagonal }: Curvature) => diagonal.every((entry) => entry === diagonal[0]);
  const grams = [...fixed.grams, ...penalised.grams];
  const applies =
    fixed.matrices.length === 0 &&
    isUniform(fixed) &&
    isUniform(penalised) &&
    fixed.diagonal[0] + penalised.diagonal[0] > 0 &&
    grams.length > 0 &&
    grams.every(({ weights }) => weights.every((weight) => weight > 0));
  return applies ? grams.reduce((total, { operator }) => total + operator.rows, 0) : Infinity;
}

/** For H = d I + B'WB, the inverse is (I - B' (d / W + BB')^-1 B) / d. */
export function woodburyFactorization({ fixed, penalised }: CurvatureSum): Factorization {
  const grams = [...fixed.grams, ...penalised.grams];
  const operators = grams.map(({ operator }) => operator);
  const B = operators.length === 1 ? operators[0] : stack(operators);
  const { values } = gram(B, { outer: true });
  const squaredRows = new Float64Array(B.rows).map((_, row) => values[row * (B.rows + 1)]);
  const cholesky = new Cholesky(B.rows);
  const image = new Float64Array(B.rows);
  const coefficients = new Float64Array(B.rows);
  let diagonal = NaN;
  return {
    factor(penalty, shift) {
      diagonal = fixed.diagonal[0] + penalty * penalised.diagonal[0] + shift;
      let row = 0;
      for (const piece of grams) {
        const factor = penalised.grams.includes(piece) ? penalty : 1;
        for (const weight of piece.weights) {
          values[row * (B.rows + 1)] = squaredRows[row] + diagonal / (factor * weight);
          row++;
        }
      }
      return cholesky.factor(values);
    },
    solve(rightSide, out) {
      B.apply(rightSide, image);
      cholesky.solve(image, coefficients);
      B.applyTranspose(coefficients, out);
      combine(1 / diagonal, rightSide, -1 / diagonal, out, out);
    },
  };
}
