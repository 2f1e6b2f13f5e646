/** Gaussian blur, without a matrix. */
import { InputError, type LinearOperator } from '@proxloop/linalg';
import { toWeight } from '../arguments.js';
import { toImageShape, type ImageShape } from './shape.js';

/** The kernel is cut off this many standard deviations from its centre. */
const REACH = 4;
const WIDEST = 1000;

/** The weights at distances 0, 1, 2 ... from the centre. With their mirror image they sum to 1. */
function halfKernel(sigma: number): Float64Array {
  const weights = new Float64Array(Math.ceil(REACH * sigma) + 1).map((_, distance) =>
    distance === 0 ? 1 : Math.exp(-0.5 * (distance / sigma) ** 2),
  );
  const total = 2 * weights.reduce((sum, weight) => sum + weight) - 1;
  return weights.map((weight) => weight / total);
}

/** The place that stands for `position` on a line that is mirrored at both ends, again and again. */
function mirror(position: number, length: number): number {
  const folded = (position < 0 ? -1 - position : position) % (2 * length);
  return folded < length ? folded : 2 * length - 1 - folded;
}

/**
 * Blurs each channel with a Gaussian of standard deviation `sigma`, in pixels. The picture is
 * mirrored at its edges, so the operator is symmetric and keeps both constants and sums.
 */
export function gaussianBlur(shape: ImageShape, sigma: number): LinearOperator {
  const { height, width, channels } = toImageShape(shape, 'shape');
  if (toWeight(sigma, 'blur') > WIDEST) {
    throw new InputError('blur', `expected at most ${WIDEST} pixels, got ${sigma}`);
  }
  const weights = halfKernel(sigma);
  const radius = weights.length - 1;
  const stride = width * channels;
  const margin = radius * channels;
  /** One row, blurred vertically, between its mirrored margins. */
  const line = new Float64Array(stride + 2 * margin);

  function blurDown(x: Float64Array, row: number): void {
    for (let index = 0; index < stride; index++) {
      line[margin + index] = weights[0] * x[row * stride + index];
    }
    for (let distance = 1; distance <= radius; distance++) {
      const weight = weights[distance];
      const above = mirror(row - distance, height) * stride;
      const below = mirror(row + distance, height) * stride;
      for (let index = 0; index < stride; index++) {
        line[margin + index] += weight * (x[above + index] + x[below + index]);
      }
    }
  }

  function fillMargin(column: number): void {
    const source = margin + mirror(column, width) * channels;
    line.copyWithin(margin + column * channels, source, source + channels);
  }

  function blurAcross(out: Float64Array, row: number): void {
    for (let index = 0; index < stride; index++) {
      const centre = margin + index;
      let sum = weights[0] * line[centre];
      for (let distance = 1; distance <= radius; distance++) {
        const offset = distance * channels;
        sum += weights[distance] * (line[centre - offset] + line[centre + offset]);
      }
      out[row * stride + index] = sum;
    }
  }

  function apply(x: Float64Array, out: Float64Array): void {
    for (let row = 0; row < height; row++) {
      blurDown(x, row);
      for (let distance = 1; distance <= radius; distance++) {
        fillMargin(-distance);
        fillMargin(width - 1 + distance);
      }
      blurAcross(out, row);
    }
  }

  const size = height * stride;
  return { rows: size, columns: size, normBound: 1, apply, applyTranspose: apply };
}
