/** Deblurring under Poisson noise. */
import { checkFields, separableFunction, type Problem } from '@proxloop/core';
import { gaussianBlur, poissonLoss, toWeight } from '@proxloop/functions';
import { norm1 } from '@proxloop/linalg';
import { COUNT_FIELDS, readCounts, type CountsInput } from './counts.js';
import { largestFall, pictureProblem, type PictureLoss } from './total-variation.js';

export interface DeblurInput extends CountsInput {
  /** The standard deviation of the Gaussian blur, in pixels. 0 if left out. */
  readonly blur?: number;
  /** The weight of half the squared norm. 0 if left out. */
  readonly ridge?: number;
}

export const DEBLUR_FIELDS = { ...COUNT_FIELDS, blur: 'number', ridge: 'number' } as const;

/** The bounds below take the likelihood for linear, so the gap is far above the true error. */
const RELATIVE_TOLERANCE = 1e-3;

/**
 * Minimises KL(Hu + b; z) + lambda TV(u) + (ridge/2) |u|^2 over u >= 0, for counts z, the blur H
 * and the background b.
 */
export function poissonDeblur(input: DeblurInput): Problem {
  checkFields(input, Object.keys(DEBLUR_FIELDS), 'poissonDeblur');
  const { picture, background } = readCounts(input);
  const counts = picture.values;
  const ridge = toWeight(input.ridge ?? 0, 'ridge');
  const operator = gaussianBlur(picture, input.blur ?? 0);
  const likelihood = poissonLoss(counts, background);
  // Scaling a minimiser cannot improve it, which shows that its sum is at most that of the counts.
  const totalCount = norm1(counts);

  /** The ridge's curvature bounds the fall, and so does the limit on the minimiser's sum. */
  function assess(x: Float64Array, pull: Float64Array) {
    const work = new Float64Array(x.length);
    const slopes = new Float64Array(x.length);
    operator.apply(x, work);
    let value = likelihood.valueAndGradient(work, slopes);
    operator.applyTranspose(slopes, work);
    let curvedFall = 0;
    let tangent = 0;
    let steepest = 0;
    for (let index = 0; index < x.length; index++) {
      const slope = work[index] + ridge * x[index] + pull[index];
      value += 0.5 * ridge * x[index] * x[index];
      curvedFall += largestFall(slope, ridge, x[index]);
      tangent += slope * x[index];
      steepest = Math.max(steepest, -slope);
    }
    return { value, fall: Math.min(curvedFall, Math.max(tangent + totalCount * steepest, 0)) };
  }

  const penalty = separableFunction('ridge on u >= 0', { diagonal: ridge, lower: 0 });
  const loss: PictureLoss = {
    terms: [{ function: likelihood, operator }, { function: penalty }],
    lower: 0,
    start: counts,
    relativeTolerance: RELATIVE_TOLERANCE,
    assess,
  };
  return pictureProblem('poissonDeblur', input, picture, loss);
}
