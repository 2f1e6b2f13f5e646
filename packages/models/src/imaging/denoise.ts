/** Total-variation denoising, for Gaussian and for Poisson noise. */
import { checkFields, entryOf, type Coordinatewise, type Problem } from '@proxloop/core';
import { box, squaredNorm } from '@proxloop/functions';
import { COUNT_FIELDS, readCounts, type CountsInput } from './counts.js';
import { toPicture } from './picture.js';
import {
  largestFall,
  PICTURE_FIELDS,
  pictureProblem,
  type PictureInput,
  type PictureLoss,
} from './total-variation.js';

/** For a picture in [0, 1], a gap this small leaves errors of a fraction of one level in 255. */
const RELATIVE_TOLERANCE = 1e-4;

/** sum weight (x - target)^2 / 2, on x >= lower. */
function squaredLoss(target: Float64Array, weights: Coordinatewise, lower: number) {
  const fit = { function: squaredNorm(weights), offset: target };
  return {
    terms: lower === -Infinity ? [fit] : [fit, { function: box({ lower }) }],
    lower,
    relativeTolerance: RELATIVE_TOLERANCE,
    assess(x, pull) {
      let value = 0;
      let fall = 0;
      for (let index = 0; index < x.length; index++) {
        const weight = entryOf(weights, index);
        const misfit = x[index] - target[index];
        value += 0.5 * weight * misfit * misfit;
        fall += largestFall(weight * misfit + pull[index], weight, x[index] - lower);
      }
      return { value, fall };
    },
  } satisfies Omit<PictureLoss, 'start'>;
}

/** Minimises |u - image|^2 / 2 + lambda TV(u). */
export function tvDenoise(input: PictureInput): Problem {
  checkFields(input, Object.keys(PICTURE_FIELDS), 'tvDenoise');
  const picture = toPicture(input.image, 'image');
  const loss = { ...squaredLoss(picture.values, 1, -Infinity), start: picture.values };
  return pictureProblem('tvDenoise', input, picture, loss);
}

/**
 * Minimises sum (u - z + b)^2 / (2 (z + b)) + lambda TV(u) over u >= 0, for counts z and the
 * background b. The sum is a quadratic model of the Poisson likelihood, and is poor where counts
 * are near 0: `poissonDeblur` without blur has the likelihood itself.
 */
export function poissonDenoise(input: CountsInput): Problem {
  checkFields(input, Object.keys(COUNT_FIELDS), 'poissonDenoise');
  const { picture, background } = readCounts(input);
  const target = picture.values.map((count) => count - background);
  const weights = picture.values.map((count) => 1 / (count + background));
  const loss = { ...squaredLoss(target, weights, 0), start: picture.values };
  return pictureProblem('poissonDenoise', input, picture, loss);
}
