import { expect, test } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { runExample } from '../support/run-graph.ts';

test('electrons in the jet cell drift at the Lorentz angle of the Langevin formula', async () => {
  const { outputs, warnings } = await runExample('jet-isochrones');
  const { lorentz_angle, drift_speed, drift_time } = outputs;
  expectClose(lorentz_angle, 28.5, { abs: 1 });
  // The two electrons start on one drift line, 0.9 cm apart in x.
  const along = drift_speed * Math.cos((lorentz_angle * Math.PI) / 180);
  expectClose(drift_time[1] - drift_time[0], 0.9 / along, { rel: 0.003 });
  expect(warnings.join()).toMatch(/ISOCHRONES.*Langevin/);
});
