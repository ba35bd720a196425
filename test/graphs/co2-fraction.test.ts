import { expect, test } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { runExample } from '../support/run-graph.ts';

test('the sweep passes through the values of Magboltz for Ar/CO2 70/30', async () => {
  const { outputs, warnings } = await runExample('co2-fraction');
  const at = outputs.percent.indexOf(30);
  expectClose(outputs.velocity[at], 2.94, { rel: 0.01 });
  expectClose(outputs.sigma_t[at], 143, { rel: 0.05 });
  expect(outputs.sigma_t).toEqual(outputs.sigma_t.toSorted((a, b) => b - a));
  expect(warnings).toEqual([]);
});
