/** @module @proxloop/functions */
export { toWeight } from './arguments.js';
export { isPositiveSemidefinite } from './convexity.js';
export { logisticLoss } from './losses.js';
export { l1Norm } from './penalties.js';
export { leastSquares, quadratic, squaredNorm, type QuadraticInput } from './quadratics.js';
export { box, zeroSet, type Bounds } from './sets.js';
export { simplex } from './simplex.js';
export { euclideanBall, l2Norm, secondOrderCone } from './euclidean.js';
export { separableSum, type Summand } from './separable-sum.js';
export { checkSymmetric } from './symmetry.js';
export { laplaceSmoothPart, type LaplaceInput } from './concave.js';
export { semidefiniteCone, spectraplex } from './spectral/semidefinite.js';
export {
  nuclearNorm,
  spectralMcpSmoothPart,
  type NuclearNormInput,
  type SpectralMcpInput,
} from './spectral/singular-values.js';
export { gaussianBlur } from './imaging/blur.js';
export { sampledFourier } from './imaging/fourier.js';
export { imageGradient, type ImageGradient } from './imaging/gradient.js';
export { haarTransform } from './imaging/haar.js';
export { groupNorm, type GroupNorm } from './imaging/group-norm.js';
export { poissonLoss, type SplitGradient } from './imaging/poisson.js';
export { toImageShape, type ImageShape } from './imaging/shape.js';
export { birkhoffPolytope } from './birkhoff/polytope.js';
export { roundToBirkhoff } from './birkhoff/rounding.js';
export type { SmoothProxDual } from './prox-dual.js';
export { boundedResponse } from './bounded-response.js';
export { selfConcordanceOf, type BalancedOperator } from './self-concordance.js';
export { negativeLogDet, symmetricPart } from './spectral/log-det.js';
export { logSumExp } from './log-sum-exp.js';
export { powerSum } from './power-sum.js';
export { affineBarrier, type AffineBarrierTerm } from './barriers/affine.js';
export type { Barrier, BarrierView } from './barriers/barrier.js';
export { boxBarrier } from './barriers/box.js';
export { elliptopeBarrier, packTriangle, unpackTriangle } from './barriers/elliptope.js';
export { linearFallBound } from './barriers/linear-bound.js';
export { logDetBarrier } from './barriers/log-det.js';
