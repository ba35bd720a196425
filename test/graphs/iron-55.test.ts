import { test } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { runExample } from '../support/run-graph.ts';

test('the peaks of iron-55 lie at E / W times the gain, with the width of Fano and Polya', async () => {
  const { outputs } = await runExample('iron-55', { 'events.count': 3000 });
  const electrons = 5895 / (0.7 * 26.4 + 0.3 * 33);
  expectClose(outputs.peak, 1e4 * electrons, { rel: 0.015 });
  expectClose(outputs.escape_to_peak, (5895 - 3190) / 5895, { rel: 0.04 });
  const fano = 0.7 * 0.17 + 0.3 * 0.32;
  expectClose(outputs.fwhm, 235.5 * Math.sqrt((fano + 1 / 1.5) / electrons), { rel: 0.12 });
}, 60_000);
