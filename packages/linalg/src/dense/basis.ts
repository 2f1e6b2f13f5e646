import { Arena } from '../arena.js';
import { denseKernels, type DenseKernels } from './kernels.js';

/** Rotations held back, for each row. Enough to repay the kernel's copying of the matrix. */
const QUEUED_SWEEPS = 32;
const SMALLEST_SAFE_SQUARES = 1e-280;
/** An exact factor that lifts even the smallest double to where it can be squared. */
const LIFT = 2 ** 600;

/** A square matrix whose orthonormal rows follow the plane rotations of a QR iteration. */
export class Basis {
  /** Up to date only after `flush`. */
  readonly values: Float64Array;
  /** Of the latest rotation. */
  cosine = 1;
  sine = 0;
  private queued = 0;
  private readonly angles: Float64Array;
  private readonly pairs: Int32Array;
  private readonly strip: number;
  private readonly kernels: DenseKernels;

  static bytes(size: number): number {
    const capacity = QUEUED_SWEEPS * size;
    return Arena.bytesFor(8 * size * size, 16 * capacity, 8 * capacity, 64 * size);
  }

  constructor(
    arena: Arena,
    private readonly size: number,
  ) {
    this.values = arena.doubles(size * size);
    this.angles = arena.doubles(2 * QUEUED_SWEEPS * size);
    this.pairs = arena.integers(2 * QUEUED_SWEEPS * size);
    this.strip = arena.reserve(64 * size);
    this.kernels = denseKernels(arena);
  }

  /** Turns two rows by the rotation that takes (kept, cleared) to (r, 0), and returns r. */
  rotate(firstRow: number, secondRow: number, kept: number, cleared: number): number {
    const lift = kept * kept + cleared * cleared < SMALLEST_SAFE_SQUARES ? LIFT : 1;
    const x = lift * kept;
    const y = lift * cleared;
    const length = Math.sqrt(x * x + y * y);
    this.cosine = length === 0 ? 1 : x / length;
    this.sine = length === 0 ? 0 : y / length;
    if (2 * this.queued === this.pairs.length) {
      this.flush();
    }
    const place = 2 * this.queued++;
    this.angles[place] = this.cosine;
    this.angles[place + 1] = this.sine;
    this.pairs[place] = firstRow;
    this.pairs[place + 1] = secondRow;
    return lift === 1 ? length : length / LIFT;
  }

  flush(): void {
    const { size, values, queued, angles, pairs, strip } = this;
    this.kernels.rotateRows(
      size,
      values.byteOffset,
      queued,
      angles.byteOffset,
      pairs.byteOffset,
      strip,
    );
    this.queued = 0;
  }
}
