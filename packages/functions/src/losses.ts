/** Losses on a model's predictions. */
import { symmetricOperator, type SimpleFunction, type SmoothFunction } from '@proxloop/core';
import { InputError, toVector, type VectorLike } from '@proxloop/linalg';

/** log(1 + exp(-margin)), without overflow. */
function lossAt(margin: number): number {
  return Math.max(-margin, 0) + Math.log1p(Math.exp(-Math.abs(margin)));
}

/** Minus the derivative of the loss: the probability of the wrong label. */
function errorAt(margin: number): number {
  return 1 / (1 + Math.exp(margin));
}

function curvatureAt(margin: number): number {
  const error = errorAt(Math.abs(margin));
  return error * (1 - error);
}

/** The conjugate of the loss, at minus this probability. */
function negativeEntropy(probability: number): number {
  if (probability === 0 || probability === 1) {
    return 0;
  }
  return probability < 0 || probability > 1
    ? Infinity
    : probability * Math.log(probability) + (1 - probability) * Math.log1p(-probability);
}

/**
 * The root of margin - target - step * errorAt(margin). That function rises, and is convex below 0
 * and concave above, so Newton's method is monotone from any point between 0 and the root.
 */
function proxMargin(target: number, step: number): number {
  let margin = Math.min(Math.max(0, target), target + step);
  for (let iteration = 0; iteration < 1000; iteration++) {
    const change = (margin - target - step * errorAt(margin)) / (1 + step * curvatureAt(margin));
    margin -= change;
    // Convergence is quadratic, so after a change this small the error is below rounding.
    if (!(Math.abs(change) > 1e-8)) {
      break;
    }
  }
  return margin;
}

/** sum log(1 + exp(-label_i x_i)), for labels of -1 and +1. */
export function logisticLoss(labels: VectorLike): SmoothFunction & SimpleFunction {
  const signs = toVector(labels, 'labels');
  const wrong = signs.findIndex((sign) => Math.abs(sign) !== 1);
  if (wrong >= 0) {
    throw new InputError(`labels[${wrong}]`, `expected -1 or 1, got ${signs[wrong]}`);
  }
  const value = (x: Float64Array) => {
    let total = 0;
    for (let index = 0; index < x.length; index++) {
      total += lossAt(signs[index] * x[index]);
    }
    return total;
  };
  const gradient = (x: Float64Array, out: Float64Array) => {
    for (let index = 0; index < x.length; index++) {
      out[index] = -signs[index] * errorAt(signs[index] * x[index]);
    }
  };
  return {
    name: 'logistic loss',
    dimension: signs.length,
    lipschitz: 0.25,
    hessianLipschitz: 1 / (6 * Math.sqrt(3)),
    thirdDerivativeLipschitz: 0.125,
    value,
    gradient,
    subgradient: gradient,
    conjugate: (y) =>
      y.reduce((sum, entry, index) => sum + negativeEntropy(-signs[index] * entry), 0),
    valueAndGradient(x, out) {
      gradient(x, out);
      return value(x);
    },
    hessian(x) {
      const curvatures = x.map(curvatureAt);
      return symmetricOperator(x.length, (direction, out) => {
        for (let index = 0; index < direction.length; index++) {
          out[index] = curvatures[index] * direction[index];
        }
      });
    },
    thirdDerivative(x, direction, out) {
      for (let index = 0; index < x.length; index++) {
        out[index] = -curvatureAt(x[index]) * Math.tanh(x[index] / 2) * direction[index] ** 2;
      }
    },
    prox(x, step, out) {
      for (let index = 0; index < x.length; index++) {
        out[index] = signs[index] * proxMargin(signs[index] * x[index], step);
      }
    },
    proxJacobian(x, step, out) {
      for (let index = 0; index < x.length; index++) {
        out[index] = 1 / (1 + step * curvatureAt(proxMargin(signs[index] * x[index], step)));
      }
    },
  };
}
