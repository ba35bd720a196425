import { z } from 'zod';
import { InputError } from '../../numerics/errors.ts';
import { checkLimit } from '../../numerics/limits.ts';
import { DEGREE, type Cell, type Wire } from './cell.ts';
import { checkCell } from './check.ts';
import { cellSchema } from './schema.ts';
import type { CellDescription, RowDescription, WireDescription } from './schema.ts';

/** Checks a description and gives its cell. The wires of `rows` are numbered after `wires`. */
export function makeCell(description: CellDescription): Cell {
  const parsed = cellSchema.safeParse(description);
  if (!parsed.success) throw new InputError(z.prettifyError(parsed.error));
  const { wires, rows, ...rest } = parsed.data;
  const count = rows.reduce((sum, row) => sum + row.count, wires.length);
  checkLimit('wires in a cell', count, { port: rows.length > 0 ? 'rows' : 'wires' });

  const single = wires.map((wire, i) => {
    checkPosition(wire, `wire ${i + 1}`, 'wires');
    return placed(wire);
  });
  const inRows = rows.flatMap((row, i) => wiresOfRow(row, `row ${i + 1}`));
  return checkCell({ kind: 'cell', ...rest, wires: [...single, ...inRows] });
}

function checkPosition({ x, y, r, phi }: WireDescription, name: string, port: string): void {
  const given = Object.entries({ x, y, r, phi }).filter(([, value]) => value !== undefined);
  const keys = given.map(([key]) => key).join();
  if (keys !== 'x,y' && keys !== 'r,phi') {
    throw new InputError(`${name} needs a position: either x and y, or r and phi`, { port });
  }
}

function placed({ x = 0, y = 0, r, phi = 0, ...wire }: WireDescription): Wire {
  if (r === undefined) return { x, y, ...wire };
  return { x: r * Math.cos(phi * DEGREE), y: r * Math.sin(phi * DEGREE), ...wire };
}

function wiresOfRow(row: RowDescription, name: string): Wire[] {
  const { count, dx = 0, dy = 0, dr = 0, dphi = 0, dvoltage = 0, ...first } = row;
  checkPosition(first, name, 'rows');
  const { x = 0, y = 0, r, phi = 0 } = first;
  if (r === undefined ? dr || dphi : dx || dy) {
    const rule = 'x and y step by dx and dy; r and phi by dr and dphi';
    throw new InputError(`${name} mixes coordinates: ${rule}`, { port: 'rows' });
  }
  return Array.from({ length: count }, (_, i) => {
    const position =
      r === undefined ? { x: x + i * dx, y: y + i * dy } : { r: r + i * dr, phi: phi + i * dphi };
    return placed({ ...first, ...position, voltage: first.voltage + i * dvoltage });
  });
}
