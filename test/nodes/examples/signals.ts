import { expect } from 'vitest';
import { ELEMENTARY_CHARGE, waveform } from '../../../src/physics/signal/signals.ts';
import { expectClose } from '../../support/expect-close.ts';
import { runNode } from '../../support/run-node.ts';
import { sum, tubeChamber } from '../../support/tube.ts';

const empty = (window = {}) => runNode('NEW_SIGNALS', window).signals;
const stored = (direct) =>
  runNode('STORE_SIGNAL', { signals: empty({ samples: direct.length }), direct }).signals;
const electron = (x) => runNode('DRIFT_ELECTRON', { chamber: tubeChamber(), x, y: 0 }).lines;
const pulse = () => runNode('AVALANCHE_PULSES', { signals: empty(), lines: electron(0.2) }).signals;
const charge = (signals) => (sum(waveform(signals, 0)) * signals.window.step) / ELEMENTARY_CHARGE;
const wholeTail = { step: 100, samples: 100 };
const layer = { components: { Ar: 70, CO2: 30 }, from: [0, 0], to: [1, 0] };

export const examples = {
  TRACK: () => {
    const { track } = runNode('TRACK', { chamber: tubeChamber(), distance: 0, angle: -90 });
    expectClose(
      [track.from, track.to],
      [
        [-1.46, 0, 0],
        [1.46, 0, 0],
      ],
      { abs: 1e-6 },
    );
  },
  CLUSTER_TRACK: () => {
    const inputs = { from: [0, 0], to: [3, 4], density: 30, sizes: [3, 1] };
    expectClose(runNode('CLUSTER_TRACK', inputs), { length: 5, mean_size: 1.25 });
  },
  PARTICLE_TRACK: () => {
    const { clusters_per_cm } = runNode('PARTICLE_TRACK', { ...layer, momentum: 0.4 });
    expectClose(clusters_per_cm, 28, { rel: 0.02 });
  },
  PHOTON_TRACK: () => expectClose(runNode('PHOTON_TRACK', layer).efficiency, 0.28, { rel: 0.05 }),
  NEW_TRACK: () => {
    const { track } = runNode('PHOTON_TRACK', { ...layer, energy: 2000, always_absorbed: true });
    const wanted = { clusters: 1, electrons: 2000 / 28.4, status: 'Absorbed' };
    expectClose(runNode('NEW_TRACK', { track }), wanted, { rel: 0.2 });
  },
  GET_CLUSTER: () => {
    const found = runNode('GET_CLUSTER', { track: { from: [0, 1], to: [2, 1], lines: 3 } });
    expectClose(found, { xcls: [0, 1, 2], ycls: [1, 1, 1], npair: [1, 1, 1], ok: true });
  },
  TRACK_RESOLUTION: () => {
    const chamber = tubeChamber();
    const { track } = runNode('TRACK', { chamber, distance: 0.7, angle: 33 });
    const velocity = 0.04 / (electron(0.72).end.t[0] - electron(0.68).end.t[0]);
    const found = runNode('TRACK_RESOLUTION', { chamber, track, sigma: 0.002 });
    expectClose(found, { velocity, time: 2, position: 20 * velocity }, { rel: 0.005 });
  },
  NEW_SIGNALS: () => expect(empty({ samples: 100, lines: electron(0.7) }).window.samples).toBe(400),
  STORE_SIGNAL: () => {
    const { signals } = runNode('STORE_SIGNAL', { signals: stored([1, 2]), direct: [3, 4] });
    expectClose(waveform(signals, 0), [3, 4]);
  },
  GET_SIGNAL: () => {
    const found = runNode('GET_SIGNAL', { signals: stored([1, 2]) });
    expectClose(found, { time: [0, 0.001], total: [1, 2], cross: [0, 0] });
  },
  ADD_SIGNALS: () => {
    const { signals } = runNode('ADD_SIGNALS', { signals: empty(), lines: electron(1.459) });
    expectClose(charge(signals), -1, { abs: 1e-3 });
  },
  INDUCED_CHARGE: () => {
    const inputs = { chamber: tubeChamber(), x: 0.002501, y: 0, particle: 'ion' };
    expectClose(runNode('INDUCED_CHARGE', inputs).q, -1, { abs: 1e-3 });
  },
  POLYA_GAIN: () => {
    const { gain } = runNode('POLYA_GAIN', { lines: electron([0.5, 3]), mean: 100, theta: 1e6 });
    expectClose(gain, [100, 0], { rel: 0.01 });
  },
  AVALANCHE_PULSES: () => {
    const inputs = { signals: empty(wholeTail), lines: electron(0.2), gain: 500 };
    expectClose(charge(runNode('AVALANCHE_PULSES', inputs).signals), -500, { rel: 1e-4 });
  },
  AVALANCHE_SIGNAL: () => {
    const start = { chamber: tubeChamber(), x: 0.02, y: 0, z: 0 };
    const inputs = { signals: empty(wholeTail), ...start, electron_pulse: true };
    const { signals, n_electron } = runNode('AVALANCHE_SIGNAL', inputs);
    expectClose(charge(signals), -n_electron, { abs: 1, rel: 0.01 });
  },
  LIST_RAW_SIGNALS: () => {
    const { listing } = runNode('LIST_RAW_SIGNALS', { signals: pulse() });
    expect(listing).toMatch(/^ion: electrode 1, avalanche wire 1, angle 0.000 rad/m);
  },
  GET_RAW_SIGNAL: () => {
    const { time, signal } = runNode('GET_RAW_SIGNAL', { signals: pulse() });
    // Long after the start, the current of an ion in a tube is −e / (2 t ln(b / a)).
    const k = time.data.findIndex((t) => t > 20);
    const wanted = -ELEMENTARY_CHARGE / (2 * time.data[k] * Math.log(1.46 / 0.0025));
    expectClose(signal.data[k], wanted, { rel: 0.03 });
  },
  CONVOLUTE_SIGNALS: () => {
    const { signals } = runNode('CONVOLUTE_SIGNALS', { signals: stored([1, 2]), function: '1000' });
    expectClose(waveform(signals, 0), [1, 3], { rel: 1e-12 });
  },
  SHAPE_SIGNALS: () => {
    const { signals } = runNode('SHAPE_SIGNALS', {
      signals: stored([1, ...new Array(20).fill(0)]),
    });
    expectClose(waveform(signals, 0)[15], 10, { rel: 1e-12 });
  },
  ADD_NOISE: () => {
    const { signals } = runNode('ADD_NOISE', { signals: empty(), rms: 3 });
    expectClose(Math.hypot(...waveform(signals, 0)) / Math.sqrt(1000), 3, { rel: 0.08 });
  },
  INTEGRATE_SIGNALS: () => {
    const { signals } = runNode('INTEGRATE_SIGNALS', { signals: stored([1, 2, 4]) });
    const wanted = { time: [0.0005, 0.0015, 0.0025], total: [1, 3, 7] };
    expectClose(runNode('GET_SIGNAL', { signals }), wanted, { rel: 1e-12 });
  },
  SIGNAL_TABLE: () => {
    const inputs = { signals: stored([1, 2]), time_unit: 'ns' };
    const [time, current] = runNode('SIGNAL_TABLE', { ...inputs, unit: 'A' }).table.columns;
    expectClose(time, { unit: 'ns', values: [0, 1] });
    expectClose(current, { name: 's', unit: 'A', values: [1e-6, 2e-6] });
    expect(() => runNode('SIGNAL_TABLE', { ...inputs, unit: 'mV' })).toThrow(/µA cannot be/);
  },
  THRESHOLD_CROSSING: () => {
    const found = runNode('THRESHOLD_CROSSING', { signals: stored([0, 4, 0]), threshold: 1 });
    expectClose(found, { ntime: 1, time: [0.00025] }, { rel: 1e-12 });
  },
};
