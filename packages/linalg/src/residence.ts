/**
 * Where a matrix lives while kernels multiply by it.
 *
 * A large matrix gets an arena of its own. A smaller one would not repay that, so it is copied once
 * into a shared arena. When that fills, every tenant is evicted and copies itself back on next use.
 */
import { Arena, backend, type Backend } from './arena.js';
import { denseKernels, type DenseKernels } from './dense/kernels.js';

/** The right to part of an arena. It lapses when the shared arena is emptied. */
interface Lease {
  readonly arena: Arena;
  readonly shared: boolean;
  valid: boolean;
}

/** A lease, with room for the vectors on either side of a product. */
export interface Residence {
  readonly lease: Lease;
  readonly kernels: DenseKernels;
  /** One entry for each row. */
  readonly rowVector: Float64Array;
  /** One entry for each column. */
  readonly columnVector: Float64Array;
}

/** Below this many entries a plain loop is done before a kernel has its arguments. */
export const FEWEST_KERNEL_ENTRIES = 144;
const LARGEST_TENANT_BYTES = 400_000;
const SHARED_BYTES = 2 ** 23;
const LARGEST_RESIDENT_BYTES = 2 ** 31 - 2 ** 17;

const sharedLeases: Partial<Record<Backend, Lease>> = {};

function leaseFor(bytes: number): Lease {
  if (bytes > LARGEST_TENANT_BYTES) {
    return { arena: new Arena(bytes), shared: false, valid: true };
  }
  const current = sharedLeases[backend()];
  if (current !== undefined && current.arena.used + bytes <= SHARED_BYTES) {
    return current;
  }
  if (current !== undefined) {
    current.valid = false;
    current.arena.used = 0;
  }
  const lease = { arena: current?.arena ?? new Arena(SHARED_BYTES), shared: true, valid: true };
  sharedLeases[backend()] = lease;
  return lease;
}

/**
 * Finds room for a matrix whose arrays take `matrixBytes`, which the caller then reserves in the
 * lease's arena. A matrix too large for any arena gets none, and must use plain loops.
 */
export function findResidence(
  rows: number,
  columns: number,
  matrixBytes: number,
): Residence | undefined {
  const bytes = Arena.bytesFor(matrixBytes, 8 * rows, 8 * columns);
  if (bytes > LARGEST_RESIDENT_BYTES) {
    return undefined;
  }
  const lease = leaseFor(bytes);
  return {
    lease,
    kernels: denseKernels(lease.arena),
    rowVector: lease.arena.doubles(rows),
    columnVector: lease.arena.doubles(columns),
  };
}
