/** A primal-dual point that lives in kernel memory, with its products. */
import type { Point } from '@proxloop/core';
import { RECORD_BYTES } from './kernels.js';
import type { Workspace } from './workspace.js';

export class ResidentPoint implements Point {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** Of the kernels' record. */
  readonly address: number;
  /** (Ax, x), (y, z), Px and the gradient, one after another. */
  readonly vectors: Float64Array;

  static bytesFor(rows: number, columns: number): number {
    return RECORD_BYTES + 16 * (rows + 2 * columns);
  }

  constructor(private readonly workspace: Workspace) {
    const { arena, rows, columns, size } = workspace;
    this.address = arena.reserve(RECORD_BYTES);
    this.vectors = arena.doubles(2 * (size + columns));
    const first = this.vectors.byteOffset;
    this.x = new Float64Array(arena.buffer, first + 8 * rows, columns);
    this.y = new Float64Array(arena.buffer, first + 8 * size, rows);
    this.z = new Float64Array(arena.buffer, first + 8 * (size + rows), columns);
    workspace.kernels.describePoint(this.address, workspace.address, first);
  }

  /** Copies a point in, taking missing multipliers as zero. The products are left as they were. */
  assign({ x, y, z }: Point): void {
    this.x.set(x);
    this.assignMultipliers(y, z);
  }

  assignMultipliers(y?: Float64Array, z?: Float64Array): void {
    copyOrClear(y, this.y);
    copyOrClear(z, this.z);
  }

  /** Brings the products up to date. */
  multiply(): void {
    this.workspace.kernels.multiply(this.workspace.address, this.address);
  }
}

function copyOrClear(source: Float64Array | undefined, target: Float64Array): void {
  if (source === undefined) {
    target.fill(0);
  } else {
    target.set(source);
  }
}
