import { expect, test } from 'vitest';
import { runExample } from '../support/run-graph.ts';

test('the drift velocity in Ar/CO2 92/8 is within 3 % rms of what Zhao et al. measured', async () => {
  const { outputs, warnings } = await runExample('zhao-drift-velocity');
  expect(outputs.rms_below_3_kv).toBeLessThan(3);
  expect(warnings).toEqual([]);
});

test('the comparison tells 8 % of CO2 from 9 %', async () => {
  const { outputs } = await runExample('zhao-drift-velocity', { 'gas.percent': 9 });
  expect(outputs.rms_below_3_kv).toBeGreaterThan(3);
});
