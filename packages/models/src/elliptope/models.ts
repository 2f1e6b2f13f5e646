import type { Model } from '../models.js';
import { MAX_NORM_CLUSTERING_FIELDS, maxNormClustering } from './clustering.js';
import { MAX_CUT_FIELDS, MAX_K_CUT_FIELDS, maxCut, maxKCut } from './cuts.js';

export const graphModels: Readonly<Record<string, Model>> = {
  maxCut: {
    description: 'The semidefinite relaxation of the heaviest cut of a graph',
    fields: MAX_CUT_FIELDS,
    build: maxCut,
  },
  maxKCut: {
    description: 'The semidefinite relaxation of the heaviest cut into k parts',
    fields: MAX_K_CUT_FIELDS,
    build: maxKCut,
  },
  maxNormClustering: {
    description: 'The matrix of max-norm at most 1 that is nearest to the affinities',
    fields: MAX_NORM_CLUSTERING_FIELDS,
    build: maxNormClustering,
  },
};
