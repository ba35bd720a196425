import { expect, test } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { runExample } from '../support/run-graph.ts';

test('electrons in the jet cell drift at a Lorentz angle of 28° along isochrones', async () => {
  const { lorentz_angle, drift_speed, isochrones } = (await runExample('jet-isochrones')).outputs;
  expectClose(lorentz_angle, 28.5, { abs: 1 });
  const curves = isochrones.panels[0].layers.filter((layer) => layer.z !== undefined);
  expect(curves.length).toBeGreaterThan(10);
  // Far from the wires, the front advances along x at the drift speed times the angle's cosine.
  const front = (time) => Math.max(...curves.find(({ z }) => z === time).x.filter(Number.isFinite));
  const along = drift_speed * Math.cos((lorentz_angle * Math.PI) / 180);
  expectClose((front(0.48) - front(0.32)) / 0.16, along, { rel: 0.01 });
});
