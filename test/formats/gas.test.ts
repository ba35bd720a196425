import fs from 'node:fs';
import { expect, test } from 'vitest';
import { readIons, readMobility } from '../../src/formats/gas/mobility.ts';
import { readGas } from '../../src/formats/gas/read.ts';
import { writeGasBody } from '../../src/formats/gas/write.ts';
import { appendMember } from '../../src/formats/library/write.ts';
import { transportOf } from '../../src/physics/gas/transport.ts';
import { expectToSurviveDamage } from '../support/damage.ts';
import { expectSameGas, gasOf } from '../support/gases.ts';

const ignore = () => undefined;
const read = (text, warn = ignore) => readGas(text, { file: 'a.gas' }, warn);
const write = (gas, version = 12) => {
  const body = writeGasBody(gas, version, ignore);
  return appendMember(
    '',
    { type: 'GAS', name: 'A', remark: '', created: new Date(0), body },
    false,
    ignore,
  );
};

const columns = {
  velocityE: (e) => e / 400,
  sigmaT: () => 0.02,
  townsend: (e) => (e > 200 ? e / 100 : 0),
};
const rates = Float64Array.of(1, 2, 3, 4, 5);
const flat = gasOf(columns, {
  excitations: [{ label: 'Ar EXC 1S5 J=2', energy: 11.5, transfer: [0, 0, 0], rates }],
  ionisations: [{ label: 'ARGON-IONISATION', energy: 15.7, rates }],
});
const magnetic = gasOf(
  { ...columns, velocityExB: (e, a, b) => a * b },
  { angles: [0, 1], magneticFields: [0.5, 2] },
);

test.each([10, 11, 12, 13])('version %i reads back as the same gas', (version) => {
  for (const gas of [flat, magnetic]) expectSameGas(read(write(gas, version)), gas);
});

test('the columns of version 13 are kept, in either kind of table', () => {
  for (const grid of [{}, { magneticFields: [0, 1] }]) {
    const late = {
      fluxVelocity: () => 1,
      bulkVelocity: () => 2,
      logIonisationRate: () => -3,
      logAttachmentRate: () => -4,
    };
    const gas = gasOf({ ...columns, ...late }, grid);
    expectSameGas(read(write(gas, 13)), gas);
  }
});

test('slot 44 is He-3 before version 12', () => {
  const text = write({ ...flat, components: { TMA: 100 } });
  expect(read(text.replace(': 12', ': 11')).components).toEqual({ 'He-3': 100 });
});

test('letter case, D exponents, blank lines and a title change nothing', () => {
  const text = write(flat);
  const sloppy = `My gas\n${text
    .replace(/E([+-]\d)/g, 'D$1')
    .replaceAll('\n', '\n\n')
    .replace('PGAS', 'pgas')
    .replace('Mixture', 'MIXTURE')}`;
  expect(read(sloppy)).toEqual(read(text));
});

test("the footer's extrapolations are followed", () => {
  const speed = (method) =>
    transportOf(read(write(flat).replace(/H Extr: +1/, `H Extr: ${method}`))).speed(3200, 0);
  expect([0, 1, 2].map(speed).map((v) => Number(v.toFixed(5)))).toEqual([4, 8, 16]);
});

test('a file cut anywhere is refused, or is the whole gas', () => {
  const text = write(gasOf(columns, { fields: [100, 400] }));
  const whole = JSON.stringify(read(text));
  for (let length = 0; length < text.length; length++) {
    let outcome;
    try {
      outcome = JSON.stringify(read(text.slice(0, length)));
    } catch (error) {
      outcome = /^a\.gas, line \d+: /.test(error.message) ? whole : error.message;
    }
    expect(outcome, `cut at ${length}`).toBe(whole);
  }
});

test.each([
  [': 12', ': 14', /line 3: .*not of version "14"/],
  [/F +5/, 'F 999999999', /line 7: .*more than the limit/],
  [/F +5/, 'F 900000', /line 10: expected number 6 of the 900000/],
  ['2.63157895E-01', '0.0', /line 9: the E fields must rise/],
  ['7.60000000E+02', '0', /PGAS = a number above 0/],
])('%s changed to %s is refused', (before, after, message) => {
  expect(() => read(write(flat).replace(before, after))).toThrow(message);
});

test('a column with NaN or a placeholder is left out, with a warning', () => {
  const warnings = [];
  const text = write(gasOf({ ...columns, ionMobility: () => 1 })).replace(
    ' 5.51361950E-01',
    '            NaN',
  );
  expect(Object.keys(read(text, (warning) => warnings.push(warning)).columns)).toEqual([
    'velocityE',
    'townsend',
  ]);
  expect(warnings).toEqual([
    expect.stringMatching(/diffusion is NaN at table point 1/),
    expect.stringMatching(/mobility is a placeholder/),
  ]);
});

test.each([flat, magnetic])(
  'a damaged gas file gives a usable gas, or an error with its line',
  (gas) => {
    expectToSurviveDamage(
      write(gas),
      (text) => {
        const transport = transportOf(read(text), [0, 0, 1]);
        expect(transport.sigmaT(500, 0.5) + transport.townsend(500, 0.5)).not.toBeNaN();
      },
      1000,
    );
  },
);

test('damaged mobility files give a table, or an error with its line', () => {
  expectToSurviveDamage('# Ar+\n0 1.53\n10 1.53\n100 1.27\n1000 0.56\n', (text) =>
    readMobility(text, 'k0.txt', ignore),
  );
  expectToSurviveDamage(fs.readFileSync('data/ion-mobility.json', 'utf8'), (text) =>
    readIons(text, 'ions.json'),
  );
});
