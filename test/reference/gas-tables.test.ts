import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { expectSameGas } from '../support/gases.ts';
import { runNode } from '../support/run-node.ts';
import { scratchFile } from '../support/scratch.ts';
import { procedureCases, readShared, shared } from '../support/shared.ts';

const load = (file, inputs = {}) => runNode('GAS_FILE', { path: shared(file), ...inputs });

/** The node, its output, and the tolerance between the nodes of a table. */
const LOOKUPS = {
  velocity: ['DRIFT_VELOCITY', 'drift', { rel: 0.01 }],
  sigmaL: ['LONGITUDINAL_DIFFUSION', 'sigma_l', { rel: 0.02 }],
  sigmaT: ['TRANSVERSE_DIFFUSION', 'sigma_t', { rel: 0.02 }],
  townsend: ['TOWNSEND', 'townsend', { rel: 0.1, abs: 0.01 }],
  attachment: ['ATTACHMENT', 'attachment', { rel: 0.1, abs: 0.01 }],
};

const DEFECTS = {
  'files/gas/3He_CF4_8bar.gas': [/no point between 1 and 500000 V\/cm/],
  'files/gas/Ne_90_CO2_10_N2_5_with_mg.gas': [
    /longitudinal diffusion is 0/,
    /transverse diffusion is 0/,
  ],
  'files/gas/ar_co2_70_30_classic.gas': [/ion mobility is a placeholder/],
};

const { cases } = readShared('reference/gas-lookup.json');

test('every gas file has a case', () => {
  const files = fs.readdirSync(shared('files/gas')).map((name) => `files/gas/${name}`);
  expect(cases.map(({ file }) => file).sort()).toEqual(files.sort());
});

describe.each(cases)('$file', ({ file, components, pressure, temperature, points }) => {
  test('gives its mixture, and warns of its defects alone', () => {
    const { gas, warnings } = load(file);
    expectClose(gas, { components, pressure, temperature }, { rel: 1e-6 });
    expect(warnings).toEqual(
      (DEFECTS[file] ?? []).map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test('gives the values of Garfield++', () => {
    const { gas } = load(file);
    for (const point of points) {
      const angle = (point.angle * Math.PI) / 180;
      const fields = { ex: point.e, bx: point.b * Math.cos(angle), bz: point.b * Math.sin(angle) };
      for (const [key, [type, output, between]] of Object.entries(LOOKUPS)) {
        const result = runNode(type, { gas, ...fields });
        const tolerance = point.onGrid ? { rel: 1e-6, abs: 1e-9 } : between;
        expectClose(result[output], point[key], tolerance, `${key} at ${point.e} V/cm`);
        expect(result.warnings).toEqual([]);
      }
    }
  });

  test('is the same gas after writing and reading, and after merging with itself', () => {
    const { gas } = load(file);
    const { path } = runNode('WRITE_GAS', { gas, path: scratchFile('copy.gas') });
    expectSameGas(runNode('GAS_FILE', { path }).gas, gas);
    const merged = runNode('MERGE_GASES', { gas, other: gas }).gas;
    expect(merged.columns.townsend.values).toEqual(gas.columns.townsend.values);
    expect(merged.excitations).toEqual(gas.excitations);
  });
});

test.each(['ar_70_co2_30.gas', 'ar_50_c2h6_50_B_angle.gas', 'he_90_ic4h10_10_1atm.gas'])(
  '%s is written again as Garfield++ wrote it',
  (name) => {
    const { path } = runNode('WRITE_GAS', {
      gas: load(`files/gas/${name}`).gas,
      path: scratchFile(name),
    });
    // Line 2 has the date; blanks pad a label; a column that is flagged as absent may hold anything.
    const [ours, theirs] = [path, shared(`files/gas/${name}`)].map((file) =>
      fs
        .readFileSync(file, 'utf8')
        .split('\n')
        .slice(2)
        .map((line) => line.replace(/ *" +/, '" ')),
    );
    expect(ours).toEqual(theirs);
  },
);

test.each(procedureCases('gas'))('$id', ({ procedure, inputs, outputs, tolerance }) => {
  const run = () => runNode(procedure, { ...inputs, gas: load(inputs.gas).gas });
  if (outputs.ok === false) expect(run).toThrow(/has no Lorentz angle/);
  else expectClose(run(), outputs, tolerance);
});

test.each(fs.readdirSync(shared('files/mobility')))(
  '%s gives its mobilities at the density of the gas',
  (name) => {
    const file = shared(`files/mobility/${name}`);
    const { gas } = load('files/gas/ar_93_co2_7_3bar.gas', { ion_mobility: file });
    const density = (gas.pressure / 760) * (273.15 / gas.temperature);
    const rows = [...fs.readFileSync(file, 'utf8').matchAll(/^ *([\d.]+)\s+([\d.]+)/gm)];
    const inside = rows.filter(([, td]) => td > 0 && td < 350);
    expect(inside.length).toBeGreaterThan(1);
    for (const [, td, reduced] of inside) {
      const { mobility } = runNode('ION_MOBILITY', { gas, ex: td * 268.68 * density });
      expectClose(mobility, (reduced * 1e-6) / density, { rel: 0.01 }, `${td} Td`);
    }
  },
);
