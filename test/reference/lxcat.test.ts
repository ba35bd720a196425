import { expect, test } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { TD } from '../support/model-gases.ts';
import { runNode } from '../support/run-node.ts';
import { shared } from '../support/shared.ts';

const read = (file: string, inputs = {}) =>
  runNode('LXCAT_FILE', { path: shared(`files/lxcat/${file}`), ...inputs });

const solve = (components, cross_sections?, fields = 30 * TD) =>
  runNode('GAS_MIXTURE', { components, cross_sections, fields, ion: 'none' });

test.each([
  ['Ar_IST-Lisbon.txt', 'Ar'],
  ['CO2_IST-Lisbon.txt', 'CO2'],
  ['He_Biagi-7.1.txt', 'He'],
  ['He_Phelps_with_ions.txt', 'He'],
  ['N2_SIGLO.txt', 'N2'],
  ['old_2011_layout.txt', 'Ar'],
  ['old_2011_layout.txt', 'N2'],
  ['old_2011_layout.txt', 'O2'],
  ...['Biagi', 'IST-Lisbon', 'Phelps', 'SIGLO'].map((name) => ['assortment.txt', 'N2', name]),
  ...['Biagi', 'Biagi-v7.1', 'Hayashi', 'Puech', 'SIGLO', 'TRINITI'].map((name) => [
    'assortment.txt',
    'Xe',
    name,
  ]),
])(
  '%s gives %s the drift of the shipped set, within what sets differ by (%s)',
  (file, gas, database) => {
    const { cross_sections } = read(file, { database });
    expectClose(solve({ [gas]: 1 }, cross_sections).velocity, solve({ [gas]: 1 }).velocity, {
      rel: 0.15,
    });
  },
);

test("Morgan's sets, which lie further from today's, are read too", () => {
  const { cross_sections } = read('assortment.txt', { database: 'Morgan' });
  expectClose(solve({ N2: 1 }, cross_sections).velocity, solve({ N2: 1 }).velocity, { rel: 0.25 });
  expect(solve({ H: 1 }, cross_sections).velocity).toBeGreaterThan(1);
  expect(solve({ Xe: 1 }, cross_sections).warnings).toEqual([
    expect.stringMatching(/not mark the cross-sections of Xe as a complete set/),
    expect.stringMatching(/end at 5 eV/),
  ]);
});

test('two files make one mixture', () => {
  const argon = read('Ar_IST-Lisbon.txt').cross_sections;
  const both = read('CO2_IST-Lisbon.txt', { cross_sections: argon }).cross_sections;
  const components = { argon: 70, CO2: 30 };
  const { velocity, gas } = solve(components, both, 1000);
  expect(gas.provenance['cross-sections']).toMatch(/Ar_IST-Lisbon.*CO2_IST-Lisbon/);
  expectClose(velocity, solve(components, undefined, 1000).velocity, { rel: 0.1 });
});

test("Phelps's three-body attachment in O2 is of the size of the shipped one", () => {
  const own = solve({ O2: 1 }, read('old_2011_layout.txt').cross_sections, 3 * TD);
  expect(own.warnings.join()).toMatch(/three-body/);
  expectClose(own.attachment, solve({ O2: 1 }, undefined, 3 * TD).attachment, { rel: 0.5 });
});

test('the blocks for ions are skipped with a warning', () => {
  expect(read('He_Phelps_with_ions.txt').warnings).toEqual([
    expect.stringMatching(/ions are not supported: 2 of them/),
  ]);
});

test.each([
  [undefined, 'N2', /N2 is in 9 databases.*Biagi, FLINDERS/],
  ['TRINITI', 'N2', /ROTATIONAL block gives no energy loss/],
  ['Itikawa', 'N2', /3 elastic cross-sections/],
  ['BSR', 'Xe', /2 elastic cross-sections/],
  ['COP', 'Xe', /3 elastic cross-sections/],
  ['FLINDERS', 'N2', /no ELASTIC or EFFECTIVE/],
  ['Laporta', 'NO(v=38)', /no ELASTIC or EFFECTIVE/],
  ['Morgan', 'O^-', /ions are not supported/],
])('the set of %s for %s is refused with the reason', (database, gas, message) => {
  const { cross_sections } = read('assortment.txt', { database });
  expect(() => solve({ [gas]: 1 }, cross_sections)).toThrow(message);
  expect(() => solve({ [gas]: 1 }, cross_sections)).toThrow(/assortment.txt, line \d+/);
});
