import { batchOf } from '../../numerics/broadcast.ts';
import type { Warn } from '../../numerics/errors.ts';
import type { Numbers } from '../../numerics/matrix.ts';

/** The arguments as columns of one length, without the rows in which any is not finite. */
export function finiteColumns(values: readonly Numbers[], warn: Warn): Float64Array[] {
  const { size, columns } = batchOf(values);
  if (columns.every((column) => column.every(Number.isFinite))) return columns;
  const isFinite = (_: number, row: number): boolean =>
    columns.every((column) => Number.isFinite(column[row]));
  const kept = columns.map((column) => column.filter(isFinite));
  warn(`${size - kept[0].length} of ${size} entries are not finite, and are left out.`);
  return kept;
}
