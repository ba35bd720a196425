import type { Warn } from '../../numerics/errors.ts';
import { rangeOf } from '../cell/bounds.ts';
import { electrodesOf, type Cell } from '../cell/cell.ts';
import { solveCharges } from './analytic/capacitance.ts';
import { backgroundOf } from './analytic/kernel.ts';
import { probeOf, type AnalyticField } from './field.ts';

/** Finds the charges that put the wires at their voltages. */
export function solveField(cell: Cell): AnalyticField {
  const background = backgroundOf(cell);
  const voltages = cell.wires.map((wire) => wire.voltage - background.at(wire.x, wire.y));
  return { kind: 'field', variant: 'analytic', cell, ...solveCharges(cell, voltages) };
}

/** A surface that strays further from its voltage, as a part of the cell's range, gets a warning. */
const TOLERATED = 0.02;

/** Warns of wires whose surface a line charge cannot keep at one potential. */
export function warnOfThickWires(field: AnalyticField, warn: Warn): void {
  const { wires } = field.cell;
  const [least, most] = rangeOf(electrodesOf(field.cell).map((it) => it.voltage));
  const probe = probeOf(field);
  // The error is mainly a dipole, so two points a quarter turn apart give its size.
  const errors = wires.map(({ x, y, diameter, voltage }) => {
    const radius = 0.500001 * diameter;
    return Math.hypot(
      probe.potential(x + radius, y, 0) - voltage,
      probe.potential(x, y + radius, 0) - voltage,
    );
  });
  const thick = errors.filter((error) => most > least && error > TOLERATED * (most - least));
  if (thick.length === 0) return;
  const [, worst] = rangeOf(thick);
  warn(
    `${thick.length} of ${wires.length} wires are too thick for the thin-wire model: the potential ` +
      `on the surface of wire ${errors.indexOf(worst) + 1} is off by ${Number(worst.toPrecision(2))} V.`,
  );
}
