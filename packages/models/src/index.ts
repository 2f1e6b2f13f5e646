/** @module @proxloop/models */
export { lasso } from './lasso.js';
export { logistic } from './logistic.js';
export { models, type FieldKind, type Model } from './models.js';
export type { QpBounds, QpInput } from './qp-input.js';
export { qp, type QuadraticProgram } from './qp.js';
export type { RegressionInput } from './regression.js';
export { matrixCompletion, type MatrixCompletionInput } from './matrix-completion.js';
export { sparseRecovery, type SparseRecoveryInput } from './sparse-recovery.js';
export { spectraplexQp, type SpectraplexQpInput } from './spectraplex-qp.js';
export type { CountsInput } from './imaging/counts.js';
export { poissonDeblur, type DeblurInput } from './imaging/deblur.js';
export { poissonDenoise, tvDenoise } from './imaging/denoise.js';
export { toPicture, type Picture, type PictureLike } from './imaging/picture.js';
export type { PictureInput } from './imaging/total-variation.js';
export { birkhoffQp, type BirkhoffQpInput } from './birkhoff/birkhoff-qp.js';
export { qapRelaxation, type QapInput, type QapRelaxation } from './birkhoff/qap-relaxation.js';
export { elqp, type ElqpInput } from './elqp.js';
export { ladLasso } from './lad-lasso.js';
