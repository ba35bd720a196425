import { from, graphOf } from './run-graph.ts';

/**
 * A user's module. Its node logs each iteration in `calls.log`, and waits in those from `stop_at`
 * on for as long as a file `gate` exists, so that a test decides when a run is half done.
 */
const module = `
import fs from 'node:fs';
import { defineNode, port } from 'driftgraph';

const beside = (name) => new URL(name, import.meta.url);
const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

export const slow = defineNode({
  type: 'SLOW',
  summary: 'Draws a number, slowly.',
  random: true,
  inputs: { index: port.number(), stop_at: port.number({ default: 25 }) },
  outputs: { x: port.number({ unit: 'cm' }) },
  run({ index, stop_at }, { random }) {
    fs.appendFileSync(beside('calls.log'), index + ' ' + process.pid + '\\n');
    while (index >= stop_at && fs.existsSync(beside('gate'))) sleep(20);
    return { x: random().gaussian() };
  },
});
`;

const graph = graphOf(
  {
    events: ['REPEAT', { count: 40 }],
    slow: ['SLOW', { index: from('events.index') }],
    all: ['COLLECT', { value: from('slow.x') }],
    sum: ['ACCUMULATE', { value: from('slow.x') }],
  },
  { all: 'all.values', sum: 'sum.total' },
);

export const slowStudy = { 'slow.mjs': module, 'study.graph.json': graph };
export const RUN_SLOW_STUDY = ['run', 'study.graph.json', '--nodes', 'slow.mjs', '--json'];
