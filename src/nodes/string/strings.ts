import { checkLimit } from '../../numerics/limits.ts';
import { defineNode } from '../../runtime/node.ts';
import { port } from '../ports.ts';
import { deleteNode, listNode, type Species } from '../service/workspace.ts';
import { abbreviates, portion, position, withoutPortion, words } from './operations.ts';

const string = port.text();
const limits = {
  istart: port.number({ help: 'The first character is 1.' }),
  iend: port.number({ help: 'Included.' }),
};

const STRINGS: Species<string> = {
  nouns: ['string', 'strings'],
  is: (value) => typeof value === 'string',
  describe: (value) => JSON.stringify(value),
};

export const stringNodes = [
  listNode('LIST_STRINGS', ['STRING_LISTING'], STRINGS),
  deleteNode('DELETE_STRING', ['DELETE_STRINGS'], STRINGS, 'string'),
  defineNode({
    type: 'STRING_DELETE',
    summary: 'Removes the characters between two positions, given in either order.',
    inputs: { string, ...limits },
    outputs: { output: port.text() },
    run: ({ string, istart, iend }) => ({
      output: withoutPortion(string, Math.round(istart), Math.round(iend)),
    }),
  }),
  defineNode({
    type: 'STRING_INDEX',
    summary: 'Where a substring first occurs, counted from 1; 0 if it does not.',
    inputs: { string, substring: port.text() },
    outputs: { index: port.number() },
    run: ({ string, substring }) => ({ index: position(string, substring) }),
  }),
  defineNode({
    type: 'STRING_LENGTH',
    summary: 'The number of characters in a string, blanks included.',
    inputs: { string },
    outputs: { length: port.number() },
    run: ({ string }) => ({ length: [...string].length }),
  }),
  defineNode({
    type: 'STRING_LOWER',
    summary: 'A string in lower case.',
    inputs: { string },
    outputs: { string },
    run: ({ string }) => ({ string: string.toLowerCase() }),
  }),
  defineNode({
    type: 'STRING_MATCH',
    summary:
      'Whether a string is an allowed abbreviation of a pattern, such as "dr#ift-vel#ocity".',
    help: 'Each piece between hyphens must reach at least to its #. The string may stop before a piece that begins with #. Case matters.',
    inputs: { string, pattern: port.text() },
    outputs: { match: port.boolean() },
    run: ({ string, pattern }) => ({ match: abbreviates(string, pattern) }),
  }),
  defineNode({
    type: 'STRING_PORTION',
    summary: 'The characters between two positions; backwards if the first is the greater.',
    inputs: { string, ...limits },
    outputs: { portion: port.text() },
    run: ({ string, istart, iend }) => ({
      portion: portion(string, Math.round(istart), Math.round(iend)),
    }),
  }),
  defineNode({
    type: 'STRING_REPLACE',
    summary: 'Replaces every occurrence of a text; what is put in is not searched again.',
    inputs: { string, search: port.text(), replace: port.text({ default: '' }) },
    outputs: { string },
    run: ({ string, search, replace }) => {
      const pieces = search ? string.split(search) : [string];
      checkLimit('characters in a text', string.length + (pieces.length - 1) * replace.length);
      return { string: pieces.join(replace) };
    },
  }),
  defineNode({
    type: 'STRING_UPPER',
    summary: 'A string in upper case; the µ of a unit stays.',
    inputs: { string },
    outputs: { string },
    run: ({ string }) => ({ string: string.replace(/[^µ]+/g, (part) => part.toUpperCase()) }),
  }),
  defineNode({
    type: 'STRING_WORD',
    summary: 'One word of a string, as STRING_WORDS counts them; empty if there is no such word.',
    inputs: { string, i: port.number({ help: 'The first word is 1.' }) },
    outputs: { word: port.text() },
    run: ({ string, i }) => ({ word: words(string)[Math.round(i) - 1] ?? '' }),
  }),
  defineNode({
    type: 'STRING_WORDS',
    summary:
      'Counts words. Blanks, commas, colons and equals signs separate them; quotes group them.',
    inputs: { string },
    outputs: { n: port.number() },
    run: ({ string }) => ({ n: words(string).length }),
  }),
];
