import { InputError } from '../../numerics/errors.ts';
import { checkLimit } from '../../numerics/limits.ts';
import {
  ALWAYS_POSITIVE,
  LEAST_LOG,
  QUANTITIES,
  isLogarithmic,
  nodeCount,
  toStored,
} from './gas.ts';
import type { Column, Excitation, Gas, Grid, Level, Penning, Quantity } from './gas.ts';

/** A gas table in everyday units: Torr, K, V/cm, radians, tesla, and those of `QUANTITIES`. */
export interface GasColumns {
  readonly identifier?: string;
  /** In any common unit of volume. */
  readonly components: Readonly<Record<string, number>>;
  readonly pressure: number;
  readonly temperature: number;
  readonly fields: ArrayLike<number>;
  readonly angles?: ArrayLike<number>;
  readonly magneticFields?: ArrayLike<number>;
  /** One value a node: E varies slowest, then the angle, and B fastest. */
  readonly columns: Readonly<Partial<Record<Quantity, ArrayLike<number>>>>;
  readonly excitations?: readonly Excitation[];
  readonly ionisations?: readonly Level[];
  readonly penning?: Penning;
  readonly provenance?: Readonly<Record<string, string>>;
}

export function gasFromColumns(table: GasColumns): Gas {
  const { pressure, temperature } = table;
  if (!(pressure > 0 && temperature > 0)) {
    throw new InputError('the pressure and the temperature of a gas must be above 0');
  }
  const angles = Float64Array.from(table.angles ?? [Math.PI / 2]);
  const magneticFields = Float64Array.from(table.magneticFields ?? [0]);
  const grid: Grid = {
    reducedFields: Float64Array.from(table.fields, (field) => field / pressure),
    angles,
    magneticFields,
    magneticAxes: angles.length > 1 || magneticFields.length > 1,
  };
  checkGrid(grid);

  const columns: Partial<Record<Quantity, Column>> = {};
  for (const name of Object.keys(QUANTITIES) as Quantity[]) {
    const values = table.columns[name];
    if (!values) continue;
    checkColumn(name, values, nodeCount(grid));
    const stored = Float64Array.from(values, (value) => toStored(name, value, pressure));
    columns[name] = { ...columnOf(stored), threshold: thresholdOf(name, stored, grid) };
  }
  const components = inPercent(table.components);
  return {
    kind: 'gas',
    identifier: table.identifier ?? describeGas({ components, pressure, temperature }),
    components,
    pressure,
    temperature,
    grid,
    columns,
    excitations: table.excitations ?? [],
    ionisations: table.ionisations ?? [],
    ionDiffusion: { longitudinal: 0, transverse: 0 },
    ...(table.penning && { penning: table.penning }),
    provenance: table.provenance ?? {},
  };
}

/** A column of stored values, with Garfield's default rules for reading it. */
export function columnOf(values: Float64Array): Column {
  return { values, order: 2, threshold: 0, below: 'constant', above: 'linear' };
}

/** The node after the first at which a coefficient is not 0. It keeps Garfield++ from overshooting. */
export function thresholdOf(name: Quantity, values: Float64Array, grid: Grid): number {
  const onset = isLogarithmic(name) ? values.findIndex((log) => log >= LEAST_LOG) : 0;
  const field = Math.floor((onset * grid.reducedFields.length) / values.length);
  return field > 0 ? Math.min(field + 1, grid.reducedFields.length - 1) : 0;
}

export function inPercent(shares: Readonly<Record<string, number>>): Record<string, number> {
  const present = Object.entries(shares).filter(([, share]) => share > 0);
  const total = present.reduce((sum, [, share]) => sum + share, 0);
  return Object.fromEntries(present.map(([name, share]) => [name, (100 * share) / total]));
}

/** As in "Ar 93%, CO2 7%, T=293.15 K, p=2250.2 Torr". */
export function describeGas(gas: Pick<Gas, 'components' | 'pressure' | 'temperature'>): string {
  const short = (value: number): number => Number(value.toPrecision(5));
  const shares = Object.entries(gas.components).map(([name, share]) => `${name} ${short(share)}%`);
  return [...shares, `T=${short(gas.temperature)} K`, `p=${short(gas.pressure)} Torr`].join(', ');
}

function checkGrid(grid: Grid): void {
  checkLimit('points in a gas table', nodeCount(grid));
  const axes = {
    'electric fields': grid.reducedFields,
    angles: grid.angles,
    'magnetic fields': grid.magneticFields,
  };
  for (const [name, axis] of Object.entries(axes)) {
    const fault = axisFault(axis);
    if (fault) throw new InputError(`the ${name} of a gas table ${fault}`);
  }
}

/** What is wrong with an axis of a gas table, if anything. */
export function axisFault(axis: Float64Array): string | undefined {
  if (axis.length === 0) return 'are missing';
  if (!axis.every((value) => value >= 0 && value < Infinity)) return 'must be numbers from 0 up';
  const stall = axis.findIndex((value, i) => i > 0 && value <= axis[i - 1]);
  return stall < 0 ? undefined : `must rise, but number ${stall + 1} does not`;
}

function checkColumn(name: Quantity, values: ArrayLike<number>, nodes: number): void {
  const title = QUANTITIES[name].name;
  if (values.length !== nodes) {
    throw new InputError(`the ${title} has ${values.length} values for ${nodes} table points`);
  }
  const least = isLogarithmic(name) || ALWAYS_POSITIVE.includes(name) ? 0 : -Infinity;
  const bad = Array.from(values).findIndex((value) => !Number.isFinite(value) || value < least);
  if (bad >= 0) throw new InputError(`the ${title} cannot be ${values[bad]} (point ${bad + 1})`);
}
