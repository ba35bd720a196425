import type { Cell } from '../../cell/cell.ts';
import type { Vector } from '../probe.ts';
import { backgroundOf, kernelOf, type Charge } from './kernel.ts';
import type { Lattice } from './lattice.ts';

/** A solved cell in the plane of its chart: line charges on a lattice, in a uniform field. */
export interface ChargeSum {
  readonly lattice: Lattice;
  readonly charges: readonly Charge[];
  /** The potential that is not theirs: `constant` + `slopeU` u + `slopeV` v. */
  readonly constant: number;
  readonly slopeU: number;
  readonly slopeV: number;
}

export function chargeSumOf(cell: Cell, wireCharges: Float64Array, offset: number): ChargeSum {
  const { lattice, sources } = kernelOf(cell);
  const { constant, slopeU, slopeV } = backgroundOf(cell);
  const charges = sources.flatMap((source, i) =>
    source.charges.map(({ u, v, q }) => ({ u, v, q: q * wireCharges[i] })),
  );
  return {
    lattice,
    charges: charges.filter(({ q }) => q !== 0),
    constant: sources.reduce((sum, s, i) => sum + s.constant * wireCharges[i], constant + offset),
    slopeU,
    slopeV,
  };
}

/** The potential, summed charge by charge. */
export function exactPotential(sum: ChargeSum, u: number, v: number): number {
  let potential = sum.constant + sum.slopeU * u + sum.slopeV * v;
  for (const charge of sum.charges) {
    potential += charge.q * sum.lattice.potential(u - charge.u, v - charge.v);
  }
  return potential;
}

/** The field, summed charge by charge. */
export function exactField(sum: ChargeSum, u: number, v: number, out: Vector): void {
  out.x = -sum.slopeU;
  out.y = -sum.slopeV;
  for (const charge of sum.charges) sum.lattice.addField(u - charge.u, v - charge.v, charge.q, out);
}
