import { expect } from 'vitest';
import { runGraph } from '../../../src/index.ts';
import { from, graphOf } from '../../support/run-graph.ts';
import { typesRun } from '../../support/run-node.ts';

/** A loop's ends only run together, so these go through a graph. */
async function loop(
  opener: [string, object],
  output: string,
  closer: [string, object?],
  result: string,
) {
  const nodes = {
    start: opener,
    end: [closer[0], { value: from(`start.${output}`), ...closer[1] }],
  };
  const { outputs } = await runGraph(graphOf(nodes, { result: `end.${result}` }), { workers: 1 });
  typesRun.add(opener[0]).add(closer[0]);
  return outputs.result;
}

const three = ['REPEAT', { count: 3 }];
const names = ['SWEEP', { values: ['Ar', 'Xe'] }];
const rows = [
  'SWEEP',
  {
    values: [
      [1, 2],
      [3, 4],
    ],
  },
];

export const examples = {
  REPEAT: async () => expect(await loop(three, 'index', ['COLLECT'], 'values')).toEqual([1, 2, 3]),
  SWEEP: async () => expect(await loop(names, 'value', ['PICK'], 'value')).toBe('Ar'),
  COLLECT: async () =>
    expect(await loop(rows, 'value', ['COLLECT', { mode: 'join' }], 'values')).toEqual([
      1, 2, 3, 4,
    ]),
  ACCUMULATE: async () => expect(await loop(three, 'index', ['ACCUMULATE'], 'total')).toBe(6),
  PICK: async () =>
    expect(await loop(names, 'value', ['PICK', { iteration: 2 }], 'value')).toBe('Xe'),
};
