import type { Cell } from '../cell/cell.ts';
import { solveCharges } from './analytic/capacitance.ts';
import { backgroundOf } from './analytic/kernel.ts';
import type { AnalyticField } from './field.ts';

/** Finds the charges that put the wires at their voltages. */
export function solveField(cell: Cell): AnalyticField {
  const background = backgroundOf(cell);
  const voltages = cell.wires.map((wire) => wire.voltage - background.at(wire.x, wire.y));
  return { kind: 'field', variant: 'analytic', cell, ...solveCharges(cell, voltages) };
}
