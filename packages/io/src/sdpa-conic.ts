// An SDPA file as the arguments of the `conic` model: b - Ax is x_1 F_1 + ... + x_m F_m - F_0.
import type { Cone, ConicInput } from '@proxloop/models';
import type { SdpaFile } from './sdpa.js';

const coneOf = (size: number): Cone => ({
  type: size > 1 ? 'semidefinite' : 'nonnegative',
  size: Math.abs(size),
});

export function conicOfSdpa({ blockSizes, costs, entries }: SdpaFile): ConicInput {
  let height = 0;
  const firstRows = blockSizes.map((size) => {
    const first = height;
    height += size > 0 ? size * size : -size;
    return first;
  });
  const b = new Float64Array(height);
  const rows: number[] = [];
  const columns: number[] = [];
  const values: number[] = [];

  function place(row: number, matrix: number, value: number): void {
    if (matrix === 0) {
      b[row] = -value;
      return;
    }
    rows.push(row);
    columns.push(matrix - 1);
    values.push(-value);
  }

  entries.values.forEach((value, index) => {
    const block = entries.blocks[index];
    const row = entries.rows[index];
    const column = entries.columns[index];
    // A diagonal block stores only its diagonal.
    const stride = Math.max(blockSizes[block], 0);
    place(firstRows[block] + row * stride + column, entries.matrices[index], value);
    if (row !== column) {
      place(firstRows[block] + column * stride + row, entries.matrices[index], value);
    }
  });
  const A = { shape: [height, costs.length] as const, rows, columns, values };
  return { q: costs, A, b, cones: blockSizes.map(coneOf) };
}
