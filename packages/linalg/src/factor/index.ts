export {
  analyseLdl,
  type LdlAnalysis,
  type LdlAnalysisOptions,
  type LdlMethod,
} from './analysis.js';
export type { SymmetricPattern } from './pattern.js';
export { SparseLdl, type LdlPivotOptions } from './sparse-ldl.js';
