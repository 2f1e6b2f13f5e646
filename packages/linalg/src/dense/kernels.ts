/** The functions of `assembly/dense`, where each is described. Pointers are byte offsets. */
import type { Arena, KernelModule } from '../arena.js';
import { binary, fallback } from './kernels.generated.js';

type SparseProduct = (
  columns: number,
  starts: number,
  indices: number,
  values: number,
  input: number,
  out: number,
) => void;

export interface DenseKernels {
  dotRows(rows: number, columns: number, a: number, stride: number, x: number, out: number): void;
  addRows(
    rows: number,
    columns: number,
    a: number,
    stride: number,
    alpha: number,
    y: number,
    out: number,
  ): void;
  addSparseColumns: SparseProduct;
  dotSparseColumns: SparseProduct;
}

const MODULE: KernelModule = { binary, fallback };

export function denseKernels(arena: Arena): DenseKernels {
  return arena.kernels<DenseKernels>(MODULE);
}
