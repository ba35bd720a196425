import { describe, expect, test } from 'vitest';
import { addSignals, ELEMENTARY_CHARGE } from '../../../src/physics/signal/signals.ts';
import { expectClose } from '../../support/expect-close.ts';
import { runNode } from '../../support/run-node.ts';
import { mean } from '../../support/tube.ts';

function stored(direct, window = {}) {
  const { signals } = runNode('NEW_SIGNALS', { samples: direct.length, ...window });
  return runNode('STORE_SIGNAL', { signals, direct }).signals;
}

/** 1 fC in the eleventh of 200 bins of 1 ns. */
const spike = () => stored(Array.from({ length: 200 }, (_, k) => Number(k === 10)));
const total = (signals) => runNode('GET_SIGNAL', { signals }).total.data;

describe('SHAPE_SIGNALS', () => {
  test.each(['unipolar', 'bipolar'])('%s peaks at the stated time and gain', (shape) => {
    const inputs = { signals: spike(), shape, order: 3, peaking_time: 0.012, gain: 7 };
    const volts = total(runNode('SHAPE_SIGNALS', inputs).signals);
    expect(volts.indexOf(Math.max(...volts))).toBe(22);
    expectClose(volts[22], 7, { rel: 1e-12 });
    expect(Math.abs(mean(volts)) < 1e-4).toBe(shape === 'bipolar');
  });

  test('comes once, and warns of a coarse window', () => {
    const { signals, warnings } = runNode('SHAPE_SIGNALS', {
      signals: spike(),
      peaking_time: 0.002,
    });
    expect(warnings[0]).toMatch(/too coarse/);
    expect(() => runNode('SHAPE_SIGNALS', { signals })).toThrow(/holds mV, not currents/);
  });
});

describe('CONVOLUTE_SIGNALS', () => {
  test('takes a formula with parameters, or the same function as a table', () => {
    const signals = stored([0, 2, 0, 1, 0, 0], { step: 0.5 });
    const wanted = [0, 2, 1.5, 2, 1.25, 0.5];
    const formula = { function: 'a - t', a: 2, tmax: 2 };
    const table = { time: [0, 2], transfer: [2, 0] };
    for (const inputs of [formula, table]) {
      const result = runNode('CONVOLUTE_SIGNALS', { signals, ...inputs }).signals;
      expectClose(total(result), wanted, { abs: 1e-12 });
    }
  });

  test('refuses a function that is missing or not finite', () => {
    const run = (inputs) => () => runNode('CONVOLUTE_SIGNALS', { signals: spike(), ...inputs });
    expect(run({})).toThrow(/either/);
    expect(run({ function: '1/t' })).toThrow(/"function".*Infinity at t = 0/);
    expect(run({ time: [0, 1, 1], transfer: [1, 2, 3] })).toThrow(/must rise/);
  });
});

describe('ADD_NOISE', () => {
  test('has the equivalent noise charge and the bandwidth of the amplifier, from the start', () => {
    const empty = runNode('NEW_SIGNALS', { samples: 200 }).signals;
    const { signals } = runNode('SHAPE_SIGNALS', { signals: empty, order: 1, peaking_time: 0.01 });
    const noises = Array.from({ length: 1500 }, (_, seed) =>
      total(runNode('ADD_NOISE', { signals, enc: 5000 }, { seed }).signals),
    );
    const covariance = (i, j) => mean(noises.map((noise) => noise[i] * noise[j]));
    const variance = (5000 * ELEMENTARY_CHARGE * 1000 * 10) ** 2;
    expectClose(covariance(0, 0), variance, { rel: 0.12 });
    expectClose(covariance(199, 199), variance, { rel: 0.12 });
    // White noise through CR-RC has the autocorrelation (1 + t/τ) exp(−t/τ).
    expectClose(covariance(100, 110) / covariance(100, 100), 2 / Math.E, { abs: 0.05 });
  });

  test('adds a formula to each sample', () => {
    const { signals } = runNode('ADD_NOISE', { signals: stored([1, 1, 1]), function: '1000*t' });
    expectClose(total(signals), [1, 2, 3], { abs: 1e-12 });
  });
});

describe('THRESHOLD_CROSSING', () => {
  const pulse = [0, 1, 4, 7, 2, -5, 0, 6];

  test.each([
    [1, 1],
    [1, -1],
    [-1, 1],
    [-1, -1],
  ])('finds the leading edge of a pulse of sign %d with a threshold of sign %d', (a, b) => {
    const signals = stored(
      pulse.map((value) => a * value),
      { step: 1 },
    );
    const found = runNode('THRESHOLD_CROSSING', { signals, threshold: 3 * b, edge: 'leading' });
    expectClose(found, { ntime: 2, time: [5 / 3, 6.5], first: [5 / 3] }, { abs: 1e-12 });
  });

  test('warns that the default edge is the end of a negative pulse', () => {
    const inputs = { signals: stored([0, -4, 0], { step: 1 }), threshold: -1 };
    expect(runNode('THRESHOLD_CROSSING', inputs).warnings[0]).toMatch(/"leading"/);
    expectClose(runNode('THRESHOLD_CROSSING', { ...inputs, edge: 'up' }), {
      time: [1.75],
      warnings: [],
    });
  });

  test('counts a sample on the threshold once, and says when there is no crossing', () => {
    const signals = stored(pulse, { step: 1 });
    const found = runNode('THRESHOLD_CROSSING', { signals, threshold: [4, 7, 8] });
    expectClose(found.ntime, [2, 1, 0]);
    expect(found.warnings).toEqual([expect.stringMatching(/1 of 3 signals/)]);
    const none = runNode('THRESHOLD_CROSSING', { signals, threshold: 8 });
    expectClose(none.first, []);
    expect(none.warnings[0]).toMatch(/threshold of 8 µA/);
  });
});

test('signals add up only if their windows agree', () => {
  expectClose(total(addSignals([stored([1, 2]), stored([3, 5]), stored([1, 1])])), [5, 8]);
  expect(() => addSignals([stored([1, 2]), stored([1, 2, 3])])).toThrow(/2 samples.*3 samples/);
});

test('signal nodes name the input that is at fault', () => {
  const signals = stored([1, 2]);
  expect(() => runNode('GET_SIGNAL', { signals, electrode: 2 })).toThrow(/"electrode".*1 \(s\)/);
  expect(() => runNode('STORE_SIGNAL', { signals, direct: [1] })).toThrow(/"direct".*2 samples/);
  expect(() => runNode('NEW_SIGNALS', { samples: 1e9 })).toThrow(/"samples".*limit/);
});
