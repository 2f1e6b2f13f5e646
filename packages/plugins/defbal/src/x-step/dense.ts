/** Dense factorisations of the x-step's matrix: of H itself, or of a smaller one if H is wide. */
import { axpy, Cholesky, combine, gram, stack, toDense } from '@proxloop/linalg';
import type { Curvature, CurvatureSum, Factorization } from './curvature.js';

function toValues({ diagonal, matrices, grams }: Curvature): Float64Array {
  const size = diagonal.length;
  const values = new Float64Array(size * size);
  for (const matrix of matrices) {
    axpy(1, toDense(matrix, 'P').values, values);
  }
  for (const { operator, weights } of grams) {
    axpy(1, gram(operator, { weights }).values, values);
  }
  diagonal.forEach((entry, index) => (values[index * (size + 1)] += entry));
  return values;
}

export function denseFactorization({ fixed, penalised }: CurvatureSum): Factorization {
  const fixedValues = toValues(fixed);
  const penalisedValues = toValues(penalised);
  const values = new Float64Array(fixedValues.length);
  const cholesky = new Cholesky(fixed.diagonal.length);
  return {
    factor(penalty, shift) {
      combine(1, fixedValues, penalty, penalisedValues, values);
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
  const outerProduct = gram(B, { outer: true }).values;
  const values = new Float64Array(outerProduct.length);
  const cholesky = new Cholesky(B.rows);
  const image = new Float64Array(B.rows);
  const coefficients = new Float64Array(B.rows);
  let diagonal = NaN;
  return {
    factor(penalty, shift) {
      diagonal = fixed.diagonal[0] + penalty * penalised.diagonal[0] + shift;
      values.set(outerProduct);
      let row = 0;
      for (const piece of grams) {
        const factor = penalised.grams.includes(piece) ? penalty : 1;
        for (const weight of piece.weights) {
          values[row++ * (B.rows + 1)] += diagonal / (factor * weight);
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
