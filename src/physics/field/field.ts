import type { Cell } from '../cell/cell.ts';

/** A cell whose wires carry the charges that put them at their voltages. */
export interface AnalyticField {
  readonly kind: 'field';
  readonly variant: 'analytic';
  readonly cell: Cell;
  /** Line charge over 2π ε0 of each wire, in V: near a wire the potential is -q ln r. */
  readonly charges: Float64Array;
  /** The constant in the potential of a cell without plane or tube, in V; otherwise 0. */
  readonly offset: number;
}

/** An electric field of any origin. Read it through `probeOf`. */
export type Field = AnalyticField;
