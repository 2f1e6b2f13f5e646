/** The picture models' rows of the table of models. */
import { toImageShape, type ImageShape } from '@proxloop/functions';
import type { Model } from '../models.js';
import { COUNT_FIELDS, type CountsInput } from './counts.js';
import { DEBLUR_FIELDS, poissonDeblur } from './deblur.js';
import { poissonDenoise, tvDenoise } from './denoise.js';
import { toPicture, type Picture } from './picture.js';
import { RECONSTRUCT_FIELDS, tvReconstruct } from './reconstruct.js';
import { PICTURE_FIELDS } from './total-variation.js';

function pictureOf({ image, peak = 1 }: CountsInput, x: Float64Array): Picture {
  return { ...toPicture(image, 'image'), values: x.map((entry) => entry / peak) };
}

export const pictureModels: Readonly<Record<string, Model>> = {
  tvDenoise: {
    description: 'Total-variation denoising of a picture',
    fields: PICTURE_FIELDS,
    build: tvDenoise,
    pictureOf,
  },
  poissonDenoise: {
    description: 'Total-variation denoising of counts, by weighted least squares',
    fields: COUNT_FIELDS,
    build: poissonDenoise,
    pictureOf,
  },
  poissonDeblur: {
    description: 'Total-variation deblurring of counts, by the Poisson likelihood',
    fields: DEBLUR_FIELDS,
    build: poissonDeblur,
    pictureOf,
  },
  tvReconstruct: {
    description: 'The picture of least total variation with given Fourier samples',
    fields: RECONSTRUCT_FIELDS,
    build: tvReconstruct,
    pictureOf: (shape: ImageShape, x) => ({ ...toImageShape(shape, 'shape'), values: x.slice() }),
  },
};
