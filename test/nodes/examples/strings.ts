import { expect } from 'vitest';
import { catalogue, runNode } from '../../support/run-node.ts';

const gives = (type, inputs, outputs) => () => expect(runNode(type, inputs)).toMatchObject(outputs);

const workspace = () => runNode('WORKSPACE', { names: 'a b n', a: 'Ar', b: 'CO2', n: 7 }).workspace;

/** Runs a node that asks the runtime about itself. */
const runWith = (type, inputs, context) => catalogue.find(type).run(inputs, context, []);

export const examples = {
  STRING_DELETE: gives('STRING_DELETE', { string: 'a😀cde', istart: 4, iend: 2 }, { output: 'ae' }),
  STRING_INDEX: gives('STRING_INDEX', { string: '😀 abab', substring: 'b' }, { index: 4 }),
  STRING_LENGTH: gives('STRING_LENGTH', { string: ' 😀 ' }, { length: 3 }),
  STRING_LOWER: gives('STRING_LOWER', { string: 'CO2' }, { string: 'co2' }),
  STRING_UPPER: gives('STRING_UPPER', { string: '5 µs' }, { string: '5 µS' }),
  STRING_MATCH: gives(
    'STRING_MATCH',
    { string: 'dri-v', pattern: 'dr#ift-v#elocity-#e' },
    { match: true },
  ),
  STRING_PORTION: gives(
    'STRING_PORTION',
    { string: 'drift', istart: 3, iend: -5 },
    { portion: 'ird' },
  ),
  STRING_REPLACE: gives(
    'STRING_REPLACE',
    { string: 'a.b.c', search: '.', replace: '$&' },
    { string: 'a$&b$&c' },
  ),
  STRING_WORD: gives('STRING_WORD', { string: "x = 'a, b'", i: 2 }, { word: 'a, b' }),
  STRING_WORDS: gives('STRING_WORDS', { string: ' ,: ' }, { n: 0 }),
  LIST_STRINGS: () =>
    expect(runNode('LIST_STRINGS', { workspace: workspace() }).text).toBe('a  "Ar"\nb  "CO2"'),
  DELETE_STRING: () => {
    const left = (inputs) =>
      runNode('DELETE_STRING', { workspace: workspace(), ...inputs }).workspace.items.map(
        ({ name }) => name,
      );
    expect(left({ string: 'a' })).toEqual(['b', 'n']);
    expect(left({})).toEqual(['n']);
  },
  INQUIRE_FILE: () => {
    expect(runNode('INQUIRE_FILE', { file: 'package.json' }).exists).toBe(true);
    expect(runNode('INQUIRE_FILE', { file: 'absent.json' }).exists).toBe(false);
  },
  INQUIRE_TYPE: () => {
    const types = [true, undefined, workspace()].map(
      (variable) => runNode('INQUIRE_TYPE', { variable }).type,
    );
    expect(types).toEqual(['Logical', 'Undefined', 'Workspace']);
  },
  PRINT: () => {
    const { text } = runNode('PRINT', {
      message: 'Gain {g} in {gas}:',
      g: 0.1 + 0.2,
      gas: '{g}',
      value: [
        [1, 2],
        [3, 4],
      ],
    });
    expect(text).toBe('Gain 0.3 in {g}: ((1, 2), (3, 4))');
    expect(runNode('PRINT', { arguments: ['a', 1.5, true] }).text).toBe('a 1.5 true');
  },
  LIST_OBJECTS: () => {
    expect(runNode('LIST_OBJECTS').count).toBe(0);
    const held = [
      { node: 'a', type: 'CELL', bytes: 10 },
      { node: 'b', type: 'GAS_FILE', bytes: 900 },
    ];
    const { text, bytes } = runWith('LIST_OBJECTS', {}, { cached: () => held });
    expect(text).toMatch(/900 B {2}b \(GAS_FILE\)\n +10 B {2}a \(CELL\)/);
    expect(bytes).toBe(910);
  },
  TIME_LOGGING: () => {
    expect(runNode('TIME_LOGGING', { value: 3 }).value).toBe(3);
    const { text } = runWith(
      'TIME_LOGGING',
      { string: 'Drift' },
      { upstreamSeconds: () => 1.2345 },
    );
    expect(text).toBe('Drift: 1.23 s');
  },
};
