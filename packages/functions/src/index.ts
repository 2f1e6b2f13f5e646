/** @module @proxloop/functions */
export { toWeight } from './arguments.js';
export { isPositiveSemidefinite } from './convexity.js';
export { logisticLoss } from './losses.js';
export { l1Norm } from './penalties.js';
export { leastSquares, quadratic, squaredNorm, type QuadraticInput } from './quadratics.js';
export { box, type Bounds } from './sets.js';
export { checkSymmetric } from './symmetry.js';
export { laplaceSmoothPart, type LaplaceInput } from './concave.js';
export { semidefiniteCone, spectraplex } from './spectral/semidefinite.js';
export {
  nuclearNorm,
  spectralMcpSmoothPart,
  type NuclearNormInput,
  type SpectralMcpInput,
} from './spectral/singular-values.js';
