import { expect } from 'vitest';
import { gasFromColumns } from '../../src/physics/gas/build.ts';
import type { Gas } from '../../src/physics/gas/gas.ts';

/** A table of functions of (E in V/cm, angle, B in tesla), at 760 Torr and 293.15 K. */
export function gasOf(columns, { fields = [100, 200, 400, 800, 1600], ...rest } = {}): Gas {
  const { angles = [Math.PI / 2], magneticFields = [0] } = rest;
  const nodes = fields.flatMap((e) => angles.flatMap((a) => magneticFields.map((b) => [e, a, b])));
  return gasFromColumns({
    components: { Ar: 70, CO2: 30 },
    pressure: 760,
    temperature: 293.15,
    fields,
    ...rest,
    columns: Object.fromEntries(
      Object.entries(columns).map(([name, f]) => [name, nodes.map((node) => f(...node))]),
    ),
  });
}

/** All that a gas file holds of a gas, to the digits that two writers agree on. */
export function expectSameGas(got: Gas, wanted: Gas, digits = 9): void {
  const plain = (gas: Gas) =>
    JSON.parse(
      JSON.stringify({ ...gas, provenance: {}, penning: gas.penning?.probability }, (_, value) => {
        if (value instanceof Float64Array) return [...value];
        return typeof value === 'number' ? Number(value.toPrecision(digits)) : value;
      }),
    );
  expect(plain(got)).toEqual(plain(wanted));
}
