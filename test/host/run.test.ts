import { describe, expect, test } from 'vitest';
import { defineNode, GraphError, port, RunError, runGraph } from '../../src/index.ts';
import { from, graphOf } from '../support/run-graph.ts';

const grumble = defineNode({
  type: 'GRUMBLE',
  summary: 'Warns of any number, and fails on a negative one.',
  inputs: { x: port.number() },
  outputs: { x: port.number() },
  run({ x }, { warn }) {
    if (x < 0) throw new Error('negative');
    warn(`${x} again`);
    return { x };
  },
});
const options = { nodes: [grumble] };

const loop = graphOf({
  events: ['REPEAT', { count: 3 }],
  body: ['GRUMBLE', { x: from('events.index') }],
  one: ['PICK', { value: from('body.x'), iteration: 2 }],
  all: ['COLLECT', { value: from('body.x') }],
});

describe('runGraph', () => {
  test('reports a warning of a loop once, though a PICK meets it again', async () => {
    expect((await runGraph(loop, options)).warnings).toEqual([
      'node "body" (GRUMBLE): 1 again (3 times in 3 iterations of "events"; these are the figures of the first)',
    ]);
  });

  test('warns of a loop that nothing closes', async () => {
    const { warnings } = await runGraph(graphOf({ events: ['REPEAT'] }));
    expect(warnings).toEqual([expect.stringContaining('closes this loop')]);
  });

  test('rejects a graph that cannot run', async () => {
    await expect(runGraph(loop)).rejects.toThrow(GraphError);
  });

  test('rejects when a node fails, with the other outputs', async () => {
    const graph = graphOf(
      { bad: ['GRUMBLE', { x: -1 }], good: ['GRUMBLE', { x: 1 }] },
      { bad: 'bad.x', good: 'good.x' },
    );
    const error = await runGraph(graph, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RunError);
    expect(error.errors).toEqual(['node "bad" (GRUMBLE): negative']);
    expect(error.result.outputs).toEqual({ good: 1 });
  });

  test('stops when it is aborted', async () => {
    const stopper = new AbortController();
    const onProgress = ({ done }) => done > 0 && stopper.abort(new Error('enough'));
    const running = runGraph(loop, {
      ...options,
      set: { 'events.count': 1e7 },
      signal: stopper.signal,
      onProgress,
    });
    await expect(running).rejects.toThrow('enough');
  });
});
