import { test } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { runNode } from '../support/run-node.ts';
import { readShared } from '../support/shared.ts';

const TRACKS = 12_000;

/** The peak after Gaussian smoothing with a tenth of the interquartile range, as in the reference. */
function mostProbable(sorted) {
  const width = (sorted[0.75 * TRACKS] - sorted[0.25 * TRACKS]) / 10;
  const density = (x) => sorted.reduce((s, n) => s + Math.exp(-0.5 * ((n - x) / width) ** 2), 0);
  const places = Array.from({ length: 100 }, (_, i) => (0.5 + i / 200) * sorted[TRACKS / 2]);
  const densities = places.map(density);
  return places[densities.indexOf(Math.max(...densities))];
}

test.each(readShared('reference/ionisation.json').cases)(
  '$id agrees with Heed',
  (reference) => {
    const { components, pressure, temperature, particle, momentum } = reference;
    const inputs = { components, pressure, temperature, particle, momentum };
    const made = runNode('PARTICLE_TRACK', { ...inputs, from: [0, 0], to: [1, 0] });
    expectClose(made.clusters_per_cm, reference.clustersPerCm, { rel: 0.05 });

    let clusters = 0;
    const electrons = Float64Array.from({ length: TRACKS }, (_, seed) => {
      const drawn = runNode('NEW_TRACK', { track: made.track }, { seed });
      clusters += drawn.clusters / TRACKS;
      return drawn.electrons;
    }).sort();
    expectClose(clusters, reference.clustersPerCm, { rel: 0.05 });
    expectClose(mostProbable(electrons), reference.electronsIn1cm.mostProbable, { rel: 0.1 });
    expectClose(electrons[TRACKS / 2], reference.electronsIn1cm.median, { rel: 0.1 });
  },
  60_000,
);
