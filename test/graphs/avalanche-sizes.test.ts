import { expect, it } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { runExample } from '../support/run-graph.ts';

it("finds Furry's law for one electron, and θ = 2 for three", async () => {
  const { outputs } = await runExample('avalanche-sizes');
  expectClose(outputs.theta, 0, { abs: 3.5 * outputs.theta_error });
  expectClose(outputs.theta_of_three, 2, { abs: 3.5 * outputs.theta_of_three_error });
  expect(outputs.theta_error).toBeLessThan(0.03);

  // The mean over all avalanches, those that died included, is exp ∫(α − η).
  const meanOfAll = (outputs.gain * outputs.survivors) / 6000;
  expectClose(meanOfAll, outputs.multiplication * outputs.attachment_factor, { rel: 0.06 });
});
