import { describe, expect, test } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { runNode } from '../support/run-node.ts';
import { procedureCases, readShared, shared } from '../support/shared.ts';

const { cases, tracks, tolerance } = readShared('reference/signals.json');

/** Of one elementary charge. */
const FEMTOCOULOMBS = 1.602176634e-4;

function chamberFor({ cell, gas: path, ionMobility, area }) {
  const { field } = runNode('SOLVE_FIELD', { cell: runNode('CELL', cell).cell });
  const ion_mobility = ionMobility && shared(ionMobility);
  const { gas } = runNode('GAS_FILE', { path: shared(path), ion_mobility });
  return runNode('CHAMBER', { field, gas, area }).chamber;
}

/** Windows whose last bin ends at each of the times. */
function chargesUpTo(times, electrodes, add) {
  const rows = times.map((time) => {
    const step = time / 200;
    const { signals } = runNode('NEW_SIGNALS', { electrodes, start: step / 2, step, samples: 200 });
    const integrated = runNode('INTEGRATE_SIGNALS', { signals: add(signals) }).signals;
    return electrodes.map((_, i) => {
      const { total } = runNode('GET_SIGNAL', { signals: integrated, electrode: i + 1 });
      return total.data.at(-1) / FEMTOCOULOMBS;
    });
  });
  return Object.fromEntries(electrodes.map((label, i) => [label, rows.map((row) => row[i])]));
}

const isAvalanche = ({ particle }) => particle === 'avalanche';

describe.each(cases.filter((reference) => !isAvalanche(reference)))(
  '$id agrees with Garfield++',
  (reference) => {
    const { particle, x, y, times, charge } = reference;
    const electrodes = Object.keys(charge);

    const within = { rel: tolerance.charge, abs: tolerance.chargeAbs };

    test('through ADD_SIGNALS', () => {
      const type = particle === 'ion' ? 'DRIFT_ION' : 'DRIFT_ELECTRON';
      const { lines } = runNode(type, { chamber: chamberFor(reference), x, y });
      const add = (signals) => runNode('ADD_SIGNALS', { signals, lines }).signals;
      expectClose(chargesUpTo(times, electrodes, add), charge, within);
    });

    test('through INDUCED_CHARGE', () => {
      const inputs = { chamber: chamberFor(reference), x, y, particle, electrodes, tmax: times };
      electrodes.forEach((label, i) => {
        const { q } = runNode('INDUCED_CHARGE', { ...inputs, electrode: i + 1 });
        expectClose(q, charge[label], within, label);
      });
    });
  },
);

/*
 * The values of Garfield++ are those of ions from the wire with a pulse on top, so its avalanche
 * induces 3 % more charge than it holds: 0.016 to 0.030 of a pair too much at these times. The first
 * test shows that; the others hold us to an integration along the radius in its place.
 */
describe.each(cases.filter(isAvalanche))('$id', (reference) => {
  const { x, y, times, charge, cell } = reference;
  const chamber = chamberFor(reference);
  const { lines, time: arrival } = runNode('DRIFT_ELECTRON', { chamber, x, y });
  const surface = cell.wires[0].diameter / 2;
  const logRatio = Math.log(cell.tube.radius / surface);

  /** The charge of one pair: the weighting potential at its ion, averaged over the births, less 1. */
  function integrated(bornOnWire) {
    const radii = Array.from({ length: 4000 }, (_, i) => surface * Math.exp((i + 0.5) * 0.001));
    const fields = radii.map((r) => cell.wires[0].voltage / logRatio / r);
    const inputs = { gas: chamber.gas, ex: fields, ey: 0, ez: 0 };
    const alpha = runNode('TOWNSEND', inputs).townsend.data;
    const mobility = runNode('ION_MOBILITY', inputs).mobility.data;
    let [clock, growth] = [0, 0];
    const passes = radii.map((r, i) => (clock += (0.001 * r) / (mobility[i] * fields[i])));
    const births = radii.map(
      (r, i) => Math.exp(-growth) - Math.exp(-(growth += 0.001 * r * alpha[i])),
    );
    const chargeOf = (born, time) => -(0.001 * passes.findIndex((t) => t > born + time)) / logRatio;
    return times.map((time) =>
      bornOnWire
        ? chargeOf(0, time - arrival)
        : births
            .slice(0, 2000)
            .reduce((q, share, i) => q + share * chargeOf(passes[i], time - arrival), 0),
    );
  }

  test('in Garfield++ is the tail of ions from the wire, plus 3 % of a pair', () => {
    const excess = integrated(true).map((q, i) => charge.s[i] - q);
    expect(Math.max(...excess)).toBeLessThan(-0.03);
    expect(Math.min(...excess)).toBeGreaterThan(-0.035);
  });

  test('through AVALANCHE_PULSES', () => {
    const add = (signals) => runNode('AVALANCHE_PULSES', { signals, lines, gain: 1 }).signals;
    const found = chargesUpTo(times, ['s'], add).s;
    expectClose(found, integrated(false), { rel: tolerance.charge });
    // Once it no longer matters where the ions were born, the current is that of Garfield++.
    const late = (q) => [q[3] - q[2], q[4] - q[3]];
    expectClose(late(found), late(charge.s), { rel: tolerance.avalancheCharge });
  });

  test('through AVALANCHE_SIGNAL', () => {
    const window = { start: 0.005, step: 0.01, samples: 100 };
    const inputs = { chamber, x: new Array(10).fill(0.01), y, electron_pulse: true };
    // A start close to the wire leaves out the jitter of the arrival, which few avalanches do not average.
    const t = arrival - runNode('DRIFT_ELECTRON', { chamber, x: 0.01, y }).time;
    const grown = runNode('AVALANCHE_SIGNAL', {
      ...inputs,
      t,
      signals: runNode('NEW_SIGNALS', window).signals,
    });
    const { signals } = runNode('INTEGRATE_SIGNALS', { signals: grown.signals });
    const { total } = runNode('GET_SIGNAL', { signals });
    const electrons = grown.n_electron.data.reduce((a, b) => a + b);
    const found = times.map(
      (time) => total.data[Math.round(100 * time) - 1] / FEMTOCOULOMBS / electrons,
    );
    expectClose(found, integrated(false), { rel: tolerance.avalancheCharge });
  });
});

test.each(tracks.cases)(
  'electrons from muons at $distance cm arrive as in Garfield++',
  (wanted) => {
    const chamber = chamberFor(tracks);
    const { track } = runNode('PARTICLE_TRACK', {
      chamber,
      distance: wanted.distance,
      momentum: 170,
    });
    const arrivals = Array.from({ length: wanted.tracks }, (_, seed) => {
      const inputs = { chamber, track: runNode('NEW_TRACK', { track }, { seed }).track };
      const { lines } = runNode('ELECTRON_ARRIVALS', { ...inputs, attachment: false }, { seed });
      return lines.end.t.filter((_, i) => lines.status[i] > 0).sort();
    });
    for (const [rank, [low, median, high]] of [
      [1, wanted.firstElectron],
      [20, wanted.twentiethElectron],
    ]) {
      const sample = arrivals.map((times) => times[rank - 1]);
      const found = runNode('STATISTICS', { sample, probabilities: [0.16, 0.84] });
      const spread = found.quantiles.data[1] - found.quantiles.data[0];
      expectClose(found.median, median, { abs: tolerance.medianTimeUs }, `median ${rank}`);
      expectClose(spread, high - low, { rel: tolerance.spread }, `spread ${rank}`);
    }
  },
);

describe('classic Garfield', () => {
  const ours = ({ procedure }) => !procedure.startsWith('WEIGHTING_FIELD');
  const clusterCases = procedureCases('drift').filter(
    ({ procedure }) => procedure === 'GET_CLUSTER',
  );

  function run(procedure, { cell, gas, area, electrodes, resolution, drift, options, ...given }) {
    if (procedure === 'GET_CLUSTER') return runNode(procedure, given);
    const chamber = chamberFor({ cell, gas, area });
    if (procedure === 'INDUCED_CHARGE')
      return runNode(procedure, { chamber, electrodes, ...given });

    const { signals } = runNode('NEW_SIGNALS', { electrodes, ...resolution });
    const { electrode } = given;
    if (procedure === 'THRESHOLD_CROSSING') {
      const [edge, interpolation] = options.split(',');
      const { direct, ...rest } = given;
      const stored = runNode('STORE_SIGNAL', { signals, electrode, direct }).signals;
      return runNode(procedure, { signals: stored, edge, interpolation, ...rest });
    }
    const lines = drift && runNode(drift.procedure, { chamber, x: drift.x, y: drift.y }).lines;
    const result = runNode(procedure, { signals, ...(lines ? { lines } : given) });
    return runNode('GET_SIGNAL', { signals: result.signals, electrode });
  }

  test.each([...procedureCases('signal').filter(ours), ...clusterCases])('$id', (reference) => {
    const outputs = run(reference.procedure, reference.inputs);
    expectClose(outputs, reference.outputs, reference.tolerance);
    const exact = /exact bin means are (\[.*\])/.exec(reference.note ?? '');
    if (exact) expectClose(outputs.cross, JSON.parse(exact[1]), { rel: 0.002 });
  });

  test('has cases to compare with', () => expect(clusterCases).not.toEqual([]));
});
