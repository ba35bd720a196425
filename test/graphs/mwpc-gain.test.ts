import { expect, test } from 'vitest';
import { runExample } from '../support/run-graph.ts';
import { expectClose } from '../support/expect-close.ts';
import { runNode } from '../support/run-node.ts';

test('the gain of the multiwire chamber is that of a wire with the textbook charge', async () => {
  const { voltage, gain } = (await runExample('mwpc-gain')).outputs;
  const { gas } = runNode('GAS_MIXTURE', { components: { Ar: 70, CO2: 30 } });
  // q = V / (πL/s − ln(πd/s)), and near the wire E = q/r.
  const charge = voltage[4] / ((Math.PI * 0.4) / 0.2 - Math.log((Math.PI * 0.002) / 0.2));
  const radii = Array.from({ length: 3000 }, (_, i) => 0.001 + (i + 0.5) * 1e-5);
  const field = { gas, ex: radii.map((r) => charge / r), ey: 0, ez: 0 };
  const integral = ({ data }) => 1e-5 * data.reduce((sum, value) => sum + value);
  const townsend = integral(runNode('TOWNSEND', field).townsend);
  const attachment = integral(runNode('ATTACHMENT', field).attachment);
  expectClose(Math.log(gain[4]), townsend - attachment, { rel: 0.01 });
  expect(gain.every((value, i) => i === 0 || value > 1.5 * gain[i - 1])).toBe(true);
});
