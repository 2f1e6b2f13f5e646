import type { InputFlags, MethodFlags } from '../flags.js';

export interface SolveFlags extends MethodFlags, InputFlags {
  start?: string;
  tolerance?: number;
  absoluteTolerance?: number;
  relativeTolerance?: number;
  maxIterations?: number;
  maxInnerIterations?: number;
  timeLimit?: number;
  json?: boolean;
  output?: string;
  trace?: string;
  traceDepth?: number;
  verbose?: boolean;
}
