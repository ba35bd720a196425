import fs from 'node:fs';
import { formatNumber } from '../../plot/lettering.ts';
import { defineNode } from '../../runtime/node.ts';
import { kindOf } from '../../runtime/port.ts';
import { port } from '../ports.ts';

export const inquireFile = defineNode({
  type: 'INQUIRE_FILE',
  aliases: ['QFILE'],
  summary: 'Whether a file exists.',
  volatile: true,
  inputs: { file: port.path() },
  outputs: { exists: port.boolean() },
  run: ({ file }) => ({ exists: fs.existsSync(file) }),
});

const PLAIN_TYPES: Readonly<Record<string, string>> = {
  string: 'String',
  number: 'Number',
  boolean: 'Logical',
  undefined: 'Undefined',
};

function typeOf(value: unknown): string {
  if (typeof value !== 'object') return PLAIN_TYPES[typeof value];
  if (value === null) return PLAIN_TYPES.undefined;
  const isWrittenHistogram = 'contents' in value || 'bins' in value;
  const kind = kindOf(value) ?? (isWrittenHistogram ? 'histogram' : '# Invalid');
  return kind.charAt(0).toUpperCase() + kind.slice(1);
}

export const inquireType = defineNode({
  type: 'INQUIRE_TYPE',
  aliases: ['QTYPE'],
  summary: 'The type of a value: String, Number, Logical, Histogram, Matrix or Undefined.',
  help: 'Values that Garfield hides have types of their own, such as Cell, Gas and Plot.',
  inputs: { variable: port.any({ optional: true }) },
  outputs: { type: port.text() },
  run: ({ variable }) => ({ type: typeOf(variable) }),
});

export const listObjects = defineNode({
  type: 'LIST_OBJECTS',
  summary: 'Lists the results that the cache holds, the largest first.',
  volatile: true,
  inputs: { after: port.any({ optional: true, help: 'Waits until this has been computed.' }) },
  outputs: { text: port.text(), count: port.number(), bytes: port.number({ unit: 'B' }) },
  run: (_, { cached }) => {
    const results = cached().toSorted((a, b) => b.bytes - a.bytes);
    const lines = results.map(
      ({ node, type, bytes }) => `${String(bytes).padStart(10)} B  ${node} (${type})`,
    );
    return {
      text: lines.join('\n') || 'The cache is empty.',
      count: results.length,
      bytes: results.reduce((sum, { bytes }) => sum + bytes, 0),
    };
  },
});

export const timeLogging = defineNode({
  type: 'TIME_LOGGING',
  summary: 'Passes a value on, and records the time that it took to compute all upstream of it.',
  volatile: true,
  inputs: {
    value: port.any({ optional: true }),
    string: port.text({ default: 'Time', help: 'Names the record.' }),
  },
  outputs: {
    value: port.any({ optional: true, unitLike: ['value'] }),
    seconds: port.number({ unit: 's' }),
    text: port.text(),
  },
  run: ({ value, string }, { upstreamSeconds }) => {
    const seconds = upstreamSeconds();
    return { value, seconds, text: `${string}: ${formatNumber(seconds, 3)} s` };
  },
});
