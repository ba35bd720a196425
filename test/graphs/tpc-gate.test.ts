import { expect, test } from 'vitest';
import { runExample } from '../support/run-graph.ts';

test('the gate passes all electrons when open, none when closed, and half near 48 V', async () => {
  const { outputs } = await runExample('tpc-gate');
  expect(outputs.transparency_open).toBeGreaterThan(0.995);
  expect(outputs.transparency_closed).toBeLessThan(0.001);
  const at = (bias) => outputs.transparency[outputs.bias.indexOf(bias)];
  expect(at(40)).toBeGreaterThan(0.6);
  expect(at(50)).toBeCloseTo(0.46, 1);
});
