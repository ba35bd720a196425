import { expect, test } from 'vitest';
import { emptyGraph } from '../../../src/runtime/document/graph.ts';
import { laidOut, NODE_WIDTH } from '../../../src/runtime/document/layout.ts';

const node = (...sources) => ({
  type: 'ANY',
  inputs: Object.fromEntries(sources.map((source) => [source, { from: `${source}.value` }])),
});

test('laidOut runs wires to the right and stacks a column without overlap', () => {
  const nodes = { end: node('tall', 'short'), tall: node('a'), short: node('a'), a: node() };
  const heights = { end: 100, tall: 400, short: 80, a: 100 };
  const { layout } = laidOut({ ...emptyGraph(), nodes }, (id) => heights[id]);
  expect(layout.tall[0]).toBeGreaterThan(layout.a[0] + NODE_WIDTH);
  expect(layout.end[0]).toBeGreaterThan(layout.short[0] + NODE_WIDTH);
  const [upper, lower] = ['tall', 'short'].sort((a, b) => layout[a][1] - layout[b][1]);
  expect(layout[lower][1]).toBeGreaterThan(layout[upper][1] + heights[upper]);
});

test('laidOut places every node of a faulty graph, and keeps the notes clear of them', () => {
  const nodes = { constructor: node('b'), b: node('constructor', 'b', 'absent') };
  const notes = [{ text: 'Why', at: [0, 0], size: [200, 90] }];
  const result = laidOut({ ...emptyGraph(), nodes, notes });
  expect(Object.keys(result.layout)).toEqual(['constructor', 'b']);
  for (const [, top] of Object.values(result.layout)) {
    expect(top).toBeGreaterThan(result.notes[0].at[1] + 90);
  }
  expect(laidOut(emptyGraph()).layout).toEqual({});
});
