import { test } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { runExample } from '../support/run-graph.ts';

test('the energy loss in argon rises by about 1.55 from its minimum near βγ = 4', async () => {
  const set = { 'speeds.count': 13, 'events.count': 600 };
  const { deposit, clusters_per_cm, beta_gamma } = (await runExample('energy-loss', set)).outputs;
  const least = clusters_per_cm.indexOf(Math.min(...clusters_per_cm));
  expectClose(beta_gamma[least], 3.7, { abs: 0.1 });
  expectClose(deposit.at(-1) / deposit[least], 1.55, { rel: 0.1 });
}, 60_000);
