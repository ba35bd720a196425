import { z } from 'zod';
import { InputError } from '../../numerics/errors.ts';
import { checkLimit } from '../../numerics/limits.ts';
import type { Matrix } from '../../numerics/matrix.ts';
import { gasFromColumns } from '../../physics/gas/build.ts';
import { withoutDefects } from '../../physics/gas/defects.ts';
import { COEFFICIENT_UNITS, DIFFUSION_UNITS, FIELD_UNITS } from '../../physics/gas/units.ts';
import { MOBILITY_UNITS, VELOCITY_UNITS, type Conversion } from '../../physics/gas/units.ts';
import { findGasName } from '../../physics/swarm/gas-names.ts';
import { defineNode } from '../../runtime/node.ts';
import type { Port } from '../../runtime/port.ts';
import { port } from '../ports.ts';

/** The first unit is the default. */
function unitPort<Unit extends string>(units: Record<Unit, Conversion>, help?: string): Port<Unit> {
  const names = Object.keys(units) as Unit[];
  return port.choice(names, { default: names[0], help });
}

const column = (unitInput: string): Port<Matrix | undefined> =>
  port.matrix({ optional: true, help: `In ${unitInput}.` });

const SPEED_OF_LIGHT = 29979;

/** The distinct values of a column, rising, and the place of each row among them. */
function axisOf(values: Float64Array): { axis: Float64Array; places: number[] } {
  const axis = Float64Array.from(new Set(values)).sort();
  const placeOf = new Map(Array.from(axis, (value, place) => [value, place]));
  return { axis, places: Array.from(values, (value) => placeOf.get(value) ?? 0) };
}

/** The axes that rows of (E, angle, B) span, and the row of each node. */
function gridOf(...coordinates: Float64Array[]): { axes: Float64Array[]; rows: number[] } {
  const [e, angle, b] = coordinates.map(axisOf);
  const nodes = e.axis.length * angle.axis.length * b.axis.length;
  const rowOfNode = new Map<number, number>();
  e.places.forEach((place, row) => {
    const node = (place * angle.axis.length + angle.places[row]) * b.axis.length + b.places[row];
    const earlier = rowOfNode.get(node);
    if (earlier !== undefined) {
      throw new InputError(`rows ${earlier + 1} and ${row + 1} are for the same field`, {
        port: 'field',
      });
    }
    rowOfNode.set(node, row);
  });
  if (rowOfNode.size < nodes) {
    throw new InputError(
      `every field needs every angle and b: ${nodes} rows, not ${rowOfNode.size}`,
    );
  }
  const rows = Array.from({ length: nodes }, (_, node) => rowOfNode.get(node) ?? 0);
  return { axes: [e.axis, angle.axis, b.axis], rows };
}

export const gasFromColumnsNode = defineNode({
  type: 'GAS_FROM_COLUMNS',
  summary: 'Builds a gas table from measurements or the output of another solver.',
  help: 'Each input is a column with one value a row, or one number for all rows. Rows may come in any order.',
  runsInCheck: true,
  inputs: {
    field: port.matrix({ min: 0, help: 'In field_unit.' }),
    field_unit: unitPort(FIELD_UNITS),
    velocity: port.matrix({ min: 0, help: 'Of electrons, along E, in velocity_unit.' }),
    velocity_unit: unitPort(VELOCITY_UNITS, '1/(m V s) is the mobility times the density.'),
    sigma_l: column('diffusion_unit'),
    sigma_t: column('diffusion_unit'),
    diffusion_unit: unitPort(
      DIFFUSION_UNITS,
      'Per second it is D, and in 1/(m s) D times the density.',
    ),
    townsend: column('coefficient_unit'),
    attachment: column('coefficient_unit'),
    coefficient_unit: unitPort(COEFFICIENT_UNITS, 'An area is the coefficient over the density.'),
    ion_mobility: column('mobility_unit'),
    mobility_unit: unitPort(MOBILITY_UNITS, 'A reduced mobility is that at 760 Torr and 273.15 K.'),
    b: port.matrix({ unit: 'T', default: 0, min: 0 }),
    angle: port.matrix({ unit: '°', default: 90, min: 0, max: 90, help: 'Between E and B.' }),
    velocity_btransverse: column('velocity_unit'),
    velocity_exb: column('velocity_unit'),
    lorentz_angle: port.matrix({ optional: true, unit: 'rad' }),
    pressure: port.number({ unit: 'Torr', default: 760, above: 0 }),
    temperature: port.number({ unit: 'K', default: 293.15, above: 0 }),
    components: port.data(z.record(z.string(), z.number().min(0)), {
      default: {},
      help: 'As in { "Ar": 70, "CO2": 30 }. Tracks need it.',
    }),
    identifier: port.text({ optional: true }),
  },
  outputs: { gas: port.gas() },
  run: (inputs, { warn }) => {
    const { pressure, temperature, identifier } = inputs;
    const count = inputs.field.data.length;
    checkLimit('points in a gas table', count, { port: 'field' });
    const full = (name: string, { data }: Matrix): Float64Array => {
      if (data.length === count) return data;
      if (data.length === 1) return new Float64Array(count).fill(data[0]);
      throw new InputError(`has ${data.length} values for ${count} fields`, { port: name });
    };
    const point = { pressure, temperature, field: 0, velocity: 0 };
    const fields = inputs.field.data.map((e) => FIELD_UNITS[inputs.field_unit](e, point));
    const toVelocity = VELOCITY_UNITS[inputs.velocity_unit];
    const velocities = full('velocity', inputs.velocity).map((v, row) =>
      toVelocity(v, { ...point, field: fields[row] }),
    );
    if (velocities.some((v) => v > SPEED_OF_LIGHT)) {
      throw new InputError(`is faster than light in ${inputs.velocity_unit}; set "velocity_unit"`, {
        port: 'velocity',
      });
    }

    const radians = full('angle', inputs.angle).map((degrees) => (degrees * Math.PI) / 180);
    const { axes, rows } = gridOf(fields, radians, full('b', inputs.b));
    const converted = (name: ColumnInput, convert: Conversion): number[] | undefined => {
      const given = inputs[name];
      const values = given && full(name, given);
      return (
        values &&
        rows.map((row) =>
          convert(values[row], { ...point, field: fields[row], velocity: velocities[row] }),
        )
      );
    };
    const alongExB = converted('velocity_exb', toVelocity);
    const columns = {
      velocityE: rows.map((row) => velocities[row]),
      velocityBt: converted('velocity_btransverse', toVelocity) ?? alongExB?.map(() => 0),
      velocityExB: alongExB,
      lorentzAngle: converted('lorentz_angle', (angle) => angle),
      sigmaL: converted('sigma_l', DIFFUSION_UNITS[inputs.diffusion_unit]),
      sigmaT: converted('sigma_t', DIFFUSION_UNITS[inputs.diffusion_unit]),
      townsend: converted('townsend', COEFFICIENT_UNITS[inputs.coefficient_unit]),
      attachment: converted('attachment', COEFFICIENT_UNITS[inputs.coefficient_unit]),
      ionMobility: converted('ion_mobility', MOBILITY_UNITS[inputs.mobility_unit]),
    };
    const components = withUsualNames(inputs.components);
    const [, angles, magneticFields] = axes;
    const grid = { fields: axes[0], angles, magneticFields };
    const provenance = { origin: 'built from columns' };
    const gas = gasFromColumns({
      identifier,
      components,
      pressure,
      temperature,
      ...grid,
      columns,
      provenance,
    });
    return { gas: withoutDefects(gas, warn) };
  },
});

type ColumnInput =
  | `velocity_${'btransverse' | 'exb'}`
  | `sigma_${'l' | 't'}`
  | 'lorentz_angle'
  | 'townsend'
  | 'attachment'
  | 'ion_mobility';

function withUsualNames(shares: Record<string, number>): Record<string, number> {
  const usual = new Map<string, number>();
  for (const [spelling, share] of Object.entries(shares)) {
    const name = findGasName(spelling) ?? spelling;
    usual.set(name, (usual.get(name) ?? 0) + share);
  }
  return Object.fromEntries(usual);
}
