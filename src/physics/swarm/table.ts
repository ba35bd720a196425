/** From the swarms at a grid of fields to a gas table. */
import { InputError, type Warn } from '../../numerics/errors.ts';
import { gasFromColumns } from '../gas/build.ts';
import type { Gas, Level } from '../gas/gas.ts';
import { rounded } from '../gas/warnings.ts';
import { electronsGained, type ProcessKind } from './cross-sections.ts';
import { numberDensity, ROOM_DENSITY } from './medium.ts';
import type { Conditions, Ingredient, Medium } from './medium.ts';
import { quantitiesOf, type SwarmQuantity } from './quantities.ts';
import { NOTABLE_RUNAWAYS, RUNAWAY_ENERGY, type Failure, type Swarm } from './swarm.ts';

export interface Mixture extends Conditions {
  readonly ingredients: readonly Ingredient[];
  readonly medium: Medium;
}

/** The swarms at one electric field: the angle varies slowest, and B fastest. */
export interface Row<Point> {
  readonly field: number;
  readonly points: readonly Point[];
}

/** Radians and tesla. */
export interface MagneticGrid {
  readonly angles: readonly number[];
  readonly magneticFields: readonly number[];
}

/**
 * Fields in V/cm, `perDecade` of them to a factor of ten. At room density they run from 10 V/cm to
 * the surface of a thin wire; transport depends on E/N, so they scale with the density.
 */
export function defaultFields(
  { pressure, temperature }: Pick<Conditions, 'pressure' | 'temperature'>,
  perDecade: number,
): number[] {
  const first = (10 * numberDensity(pressure, temperature)) / ROOM_DENSITY;
  return Array.from({ length: 4.5 * perDecade + 1 }, (_, i) => first * 10 ** (i / perDecade));
}

export function describeFields(rows: readonly Row<unknown>[]): string {
  const fields = rows.map(({ field }) => rounded(field));
  if (fields.length <= 4) return `${fields.join(', ')} V/cm`;
  return `${fields.length} fields from ${fields[0]} to ${fields.at(-1)} V/cm`;
}

const isFailure = (point: object): point is Failure => 'failure' in point;

/**
 * The longest unbroken run of fields that have a result. A table with a hole would be read across
 * it in silence, whereas every look-up beyond the ends of a table warns.
 */
export function usableRows<Point extends Swarm>(
  rows: readonly Row<Point | Failure>[],
  warn: Warn,
): Row<Point>[] {
  const runs: Row<Point>[][] = [[]];
  const failed = new Map<string, Row<unknown>[]>();
  for (const row of rows) {
    const failure = row.points.find(isFailure)?.failure;
    if (failure === undefined) runs[runs.length - 1].push(row as Row<Point>);
    else {
      failed.set(failure, [...(failed.get(failure) ?? []), row]);
      runs.push([]);
    }
  }
  const kept = runs.reduce((longest, run) => (run.length >= longest.length ? run : longest));
  if (failed.size === 0) return kept;

  const causes = [...failed].map(([failure, at]) => `at ${describeFields(at)}, where ${failure}`);
  const report = `did not converge ${causes.join('; nor ')}`;
  if (kept.length === 0) throw new InputError(`the calculation ${report}`, { port: 'fields' });
  warn(`The calculation ${report}. Nothing is filled in: the table has ${describeFields(kept)}.`);
  return kept;
}

/** Warns of fields at which the electrons get faster than the calculation or its data can follow. */
export function warnOfFastElectrons(mixture: Mixture, rows: Row<Swarm>[], warn: Warn): void {
  const rowsWhere = (test: (swarm: Swarm) => boolean): Row<Swarm>[] =>
    rows.filter(({ points }) => points.some(test));
  const leaking = rowsWhere(({ runaways }) => runaways > NOTABLE_RUNAWAYS);
  if (leaking.length > 0) {
    warn(
      `At ${describeFields(leaking)} a few electrons run away past ${RUNAWAY_ENERGY} eV. ` +
        'They are not followed, so the diffusion there is a lower limit.',
    );
  }
  for (const { crossSections } of mixture.ingredients) {
    const { gas, elastic, processes } = crossSections;
    const tables = [elastic, ...processes.filter(({ kind }) => kind === 'ionisation')];
    const end = Math.min(...tables.map(({ energy }) => energy[energy.length - 1]));
    const beyond = rowsWhere(({ meanEnergy }) => end < Math.min(RUNAWAY_ENERGY, 6 * meanEnergy));
    if (beyond.length === 0) continue;
    warn(
      `The cross-sections of ${gas} end at ${rounded(end)} eV, which electrons pass at ` +
        `${describeFields(beyond)}. They keep their last values there.`,
    );
  }
}

export function warnOfStrongAttachment(rows: Row<Swarm>[], warn: Warn): void {
  const strong = rows.filter(({ points }) => points.some(({ isSteady }) => !isSteady));
  if (strong.length === 0) return;
  warn(
    `At ${describeFields(strong)} electrons are attached before they can form a steady stream. ` +
      'The attachment coefficient there is an estimate from the rate of attachment.',
  );
}

/** The table as it is without Penning transfer. */
export function gasFromSwarms(
  { ingredients, medium, pressure, temperature }: Mixture,
  rows: readonly Row<Swarm>[],
  provenance: Gas['provenance'],
  magnetic?: MagneticGrid,
): Gas {
  const swarms = rows.flatMap(({ points }) => points);
  const quantities = swarms.map((swarm) => quantitiesOf(medium, swarm));
  const column = (name: SwarmQuantity): number[] => quantities.map((values) => values[name]);
  const deflection = magnetic?.magneticFields.some((b) => b > 0) && {
    velocityBt: column('velocity_bt'),
    velocityExB: column('velocity_exb'),
    lorentzAngle: column('lorentz_angle').map((degrees) => (degrees * Math.PI) / 180),
  };
  return gasFromColumns({
    components: Object.fromEntries(ingredients.map((one) => [one.crossSections.gas, one.fraction])),
    pressure,
    temperature,
    fields: rows.map(({ field }) => field),
    ...magnetic,
    columns: {
      velocityE: column('velocity'),
      sigmaL: column('sigma_l'),
      sigmaT: column('sigma_t'),
      townsend: column('townsend'),
      attachment: column('attachment'),
      ...deflection,
    },
    excitations: levelsOf(medium, 'excitation', swarms).map((level) => ({
      ...level,
      transfer: [0, 0, 0],
    })),
    ionisations: levelsOf(medium, 'ionisation', swarms),
    provenance,
  });
}

/** Rates in 1/µs in the steady stream. Those of ionisation count electrons, as Townsend's α does. */
function levelsOf(medium: Medium, kind: ProcessKind, swarms: readonly Swarm[]): Level[] {
  return medium.channels.flatMap((channel, i) => {
    if (channel.kind !== kind) return [];
    const count = Math.max(1, electronsGained(channel));
    const rates = Float64Array.from(
      swarms,
      ({ perCm, velocity }) => count * Math.max(0, perCm[i]) * Math.hypot(...velocity),
    );
    return [{ label: `${channel.gas} ${channel.name}`, energy: channel.loss, rates }];
  });
}
