import { expect, test } from 'vitest';
import { crossSectionsOf } from '../../../src/formats/lxcat/cross-sections.ts';
import { readLxcat } from '../../../src/formats/lxcat/read.ts';
import { Curve } from '../../../src/physics/swarm/cross-sections.ts';
import { expectToSurviveDamage } from '../../support/damage.ts';
import { expectClose } from '../../support/expect-close.ts';
import {
  block,
  constant,
  crossSectionsIn,
  modelGas,
  REID,
  rowOf,
} from '../../support/model-gases.ts';
import { runNode } from '../../support/run-node.ts';
import { scratchFile } from '../../support/scratch.ts';

const ELASTIC = block(
  ['ELASTIC', 'X', '1.5e-5 / mass ratio', 'COLUMNS: Energy (eV) | Cross section (m2)'],
  constant(6.5),
);
const VIBRATION = block(
  ['EXCITATION', 'X <-> X(v)', '0.05  2.0'],
  [
    [0.05, 0],
    [0.1, 1.5],
    [1000, 1.5],
  ],
);
const IONISATION = block(
  ['IONIZATION', 'X -> X^+', '12.5'],
  [
    [12.5, 0],
    [100, 2.5],
    [1000, 1],
  ],
);
const ATTACHMENT = block(
  ['ATTACHMENT', 'X -> X^-'],
  [
    [3, 0.01],
    [5, 0],
  ],
);
const SAMPLE = `DATABASE: Model database\nSome prose on\nionization\n\n${ELASTIC}${VIBRATION}${IONISATION}${ATTACHMENT}`;

function setOf(text: string, warn = (_: string) => _) {
  const blocks = readLxcat(text, 'x.txt', warn);
  return crossSectionsOf('X', { name: 'x.txt', blocks }, 300, warn);
}

test('blocks become processes, and a level marked "<->" gets its reverse', () => {
  const { source, massRatio, elastic, processes } = setOf(SAMPLE);
  expect([source, massRatio]).toEqual(['Model, LXCat file x.txt', 1.5e-5]);
  expectClose(elastic.total, [6.5, 6.5], { rel: 1e-12 });
  expect(processes.map(({ kind, loss }) => [kind, loss])).toEqual([
    ['excitation', 0.05],
    ['superelastic', -0.05],
    ['ionisation', 12.5],
    ['attachment', 0],
  ]);
  expect(new Curve(processes[3].energy, processes[3].crossSection).at(1)).toBe(0);
});

test('superelastic collisions alone bring electrons to the temperature of the gas', () => {
  const light = block(['ELASTIC', 'X', '1e-12'], constant(6.5));
  const rotations = [0.003, 0.0071].map((loss) =>
    block(
      ['EXCITATION', 'X <-> X(J)', `${loss} 3`],
      [
        [loss, 0],
        [2 * loss, 0.1],
      ],
    ),
  );
  const inputs = { ...modelGas(light + rotations.join('')), temperature: 350, fields: 0.05 };
  expectClose(rowOf(runNode('GAS_MIXTURE', inputs)).mean_energy, 1.5 * 350 * 8.617333e-5, {
    rel: 0.005,
  });
});

test('an effective cross-section has the inelastic ones taken out', () => {
  const effective = block(
    ['EFFECTIVE', 'X', String(5.485799e-4 / 4)],
    [
      [0, 6],
      [0.2, 6],
      [1000.2, 10_006],
    ],
  );
  const velocityOf = (text) => runNode('GAS_MIXTURE', { ...modelGas(text), fields: 3000 }).velocity;
  expectClose(velocityOf(effective + REID.slice(REID.indexOf('EXCITATION'))), velocityOf(REID), {
    rel: 1e-5,
  });

  const warnings = [];
  setOf(block(['EFFECTIVE', 'X', '1e-5'], constant(2)) + IONISATION, (text) => warnings.push(text));
  expect(warnings).toEqual([expect.stringMatching(/exceed its effective one/)]);
});

test.each([
  ['CRLF and a byte-order mark', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['decimal commas', (text) => text.replace(/(\d)\.(\d)/g, '$1,$2').replaceAll('\t', ';')],
  ['commas between the columns', (text) => text.replaceAll('\t', ',')],
  ['D exponents', (text) => text.replace(/(\d)e-/g, '$1D-')],
  ['empty rows', (text) => text.replaceAll('\n', '\n\n')],
  ['comments in a table', (text) => text.replace('100\t', '# peak\n100\t')],
  ['lower case', (text) => text.replace(/^[A-Z]+$/gm, (keyword) => keyword.toLowerCase())],
])('a file with %s gives the same numbers', (_, change) => {
  const numbersOf = (content) =>
    runNode('LXCAT_FILE', {
      path: scratchFile('x.txt', content),
    }).cross_sections.files[0].blocks.map(({ keyword, parameters, energy, crossSection }) => [
      keyword,
      parameters,
      energy,
      crossSection,
    ]);
  expect(numbersOf(change(SAMPLE))).toEqual(numbersOf(SAMPLE));
});

test.each([
  ['', /line 1: there is no electron cross-section/],
  [ELASTIC.slice(0, -24), /line 7: the file is cut short/],
  [`${ELASTIC}EXCITATION\nX\n`, /line 10: this EXCITATION block has no table/],
  [ELASTIC.replace('1000\t', '1000\t1\t'), /line 7: expected an energy and a cross-section/],
  [
    ELASTIC + IONISATION.replace('IONIZATION', 'DISSOCIATION'),
    /line 14: this table has no keyword/,
  ],
  [IONISATION, /no ELASTIC or EFFECTIVE/],
  [ELASTIC + ELASTIC, /2 elastic cross-sections, at lines 1, 10/],
  [ELASTIC.replace('1.5e-5', '40'), /electron mass over/],
  [ELASTIC.replace('(m2)', '(cm2)'), /must be in eV and m2/],
  [ELASTIC.replaceAll('e-20', ''), /cannot be in m2/],
  [ELASTIC + IONISATION.replace('100\t', '10\t'), /line 10: the energies must rise/],
  [ELASTIC + IONISATION.replace('\n12.5\n', '\n'), /gives no energy loss/],
  [ELASTIC + IONISATION + IONISATION, /line 19: this block repeats the one at line 10/],
])('fault %# is named, with its line', (text, message) => {
  expect(() => setOf(text)).toThrow(message);
});

test('a gas that is in two databases needs a choice', () => {
  const text = `DATABASE: One\n${ELASTIC}DATABASE: Two (the other)\n${REID}`;
  const mixture = (inputs) =>
    runNode('GAS_MIXTURE', {
      components: { X: 1 },
      fields: 100,
      cross_sections: crossSectionsIn(text, inputs),
    });
  expect(() => mixture({})).toThrow(/X is in 2 databases.*One, Two/);
  expect(() => mixture({ database: 'Twu' })).toThrow(/did you mean "Two"/);
  expect(mixture({ database: 'two' }).gas.provenance['cross-sections']).toMatch(/^X: Two/);
});

test('a damaged file gives a set, or an error with its file and line', () => {
  expectToSurviveDamage(
    SAMPLE,
    (text) => {
      const { elastic, processes } = setOf(text);
      const numbers = [elastic.total, ...processes.map(({ crossSection }) => crossSection)].flat();
      expect(numbers.every((value) => value >= 0 && value < Infinity)).toBe(true);
    },
    1000,
  );
});

test('what is read from a damaged file gives finite results, or a report', () => {
  expectToSurviveDamage(
    SAMPLE,
    (text) => {
      setOf(text);
      try {
        const row = rowOf(runNode('GAS_MIXTURE', { ...modelGas(text), fields: 10_000 }));
        expect(Object.values(row).every(Number.isFinite)).toBe(true);
      } catch (error) {
        if (!/did not converge|unknown gas/.test(error.message)) throw error;
      }
    },
    100,
  );
});
