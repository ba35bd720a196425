import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/numerics/errors.ts';
import { parseGraph } from '../../../src/runtime/document/parse.ts';
import { writeGraph } from '../../../src/runtime/document/write.ts';
import { from, graphOf } from '../../support/run-graph.ts';
import { withInput } from '../rig.ts';

const graph = graphOf(
  { a: ['ADD', { a: 1, b: [1, 2, 3] }], b: ['ADD', { a: from('a.sum') }] },
  { sum: 'b.sum' },
);
const text = writeGraph(graph);

describe('parseGraph', () => {
  test.each([
    [
      'a missing comma',
      text.replace('"ADD",', '"ADD"'),
      /^g\.json, line 7, column 7: .*comma expected/,
    ],
    ['a truncated file', text.slice(0, 120), /ends too early/],
    ['an empty file', '', /ends too early/],
    ['other JSON', '[1, 2]', /not a graph file/],
    ['a newer version', text.replace('"version": 1', '"version": 7'), /line 3: .*version 7, newer/],
    [
      'a misspelt key',
      text.replace('"inputs"', '"imputs"'),
      /line 7: .*"imputs"; did you mean "inputs"/,
    ],
    [
      'a missing type',
      text.replace('"type": "ADD",', ''),
      /line 5: "nodes", "a", "type": is missing/,
    ],
    ['a name used twice', text.replace('"b": {', '"a": {'), /line 12, .*"a" stands twice/],
    [
      'a name that JavaScript would swallow',
      text.replace('"b": {', '"__proto__": {'),
      /cannot be a name/,
    ],
    [
      'a number beyond double precision',
      text.replace('"a": 1', '"a": 1e999'),
      /line 8, .*too large/,
    ],
    ['endless nesting', '['.repeat(1e6), /levels of nesting/],
  ])('names the place and cause of %s', (_, damaged, message) => {
    expect(() => parseGraph(damaged, 'g.json')).toThrow(message);
  });

  test('gives a document or an input error, whatever is cut out or put in', () => {
    const place = fc.nat(text.length);
    const property = fc.property(
      place,
      fc.nat(30),
      fc.string({ maxLength: 3 }),
      (start, length, inserted) => {
        try {
          expect(
            parseGraph(text.slice(0, start) + inserted + text.slice(start + length), 'g.json')
              .format,
          ).toBe('driftgraph');
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect(error.place.file).toBe('g.json');
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('writeGraph', () => {
  test('writes any literal so that it reads back the same', () => {
    const property = fc.property(fc.jsonValue({ maxDepth: 3 }), (literal) => {
      fc.pre(!JSON.stringify(literal).includes('__proto__'));
      const written = withInput(graph, 'a.b', literal);
      expect(JSON.stringify(parseGraph(writeGraph(written)).nodes)).toBe(
        JSON.stringify(written.nodes),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('does not depend on the order of the sections', () => {
    expect(writeGraph(Object.fromEntries(Object.entries(graph).reverse()))).toBe(text);
  });

  test('changes one line for one edit', () => {
    const before = text.split('\n');
    const after = writeGraph(withInput(graph, 'a.a', 2)).split('\n');
    expect(after.filter((line, i) => line !== before[i])).toEqual(['        "a": 2,']);
  });
});
