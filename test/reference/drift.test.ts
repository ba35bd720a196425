import { describe, expect, test } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { runNode } from '../support/run-node.ts';
import { procedureCases, readShared, shared } from '../support/shared.ts';
import { meanAndRms } from '../support/chambers.ts';

const { cases, tolerance } = readShared('reference/drift.json');

function chamberOf({ cell, gas, ionMobility, b, area }) {
  const { field } = runNode('SOLVE_FIELD', { cell: runNode('CELL', cell).cell });
  const file = { path: shared(gas), ion_mobility: ionMobility && shared(ionMobility) };
  return runNode('CHAMBER', { field, gas: runNode('GAS_FILE', file).gas, b, area }).chamber;
}

describe.each(cases)('Garfield++ in $id', (reference) => {
  const chamber = chamberOf(reference);
  const endsAt = (got, { xEnd, yEnd, zEnd = 0 }) =>
    expectClose(got, { x_end: xEnd, y_end: yEnd, z_end: zEnd }, { abs: tolerance.endCm });

  test.each(reference.electrons)('an electron from ($x, $y)', (wanted) => {
    const { x, y } = wanted;
    const got = runNode('DRIFT_ELECTRON', { chamber, x, y, transverse_diffusion: false });
    expectClose(got.time, wanted.time, { rel: tolerance.time }, 'time');
    expectClose(got.diffusion, wanted.diffusion, { rel: tolerance.diffusion }, 'diffusion');
    const logarithm = { rel: tolerance.logMultiplication };
    expectClose(Math.log(got.multiplication), Math.log(wanted.multiplication), logarithm, 'gain');
    expectClose(got.attachment, wanted.surviving, logarithm, 'surviving');
    endsAt(got, wanted);
    const { path } = runNode('DRIFT_INFORMATION', { lines: got.lines });
    expectClose(path, wanted.pathLength, { rel: tolerance.time }, 'path');
  });

  test.each(reference.ions ?? [])('an ion from ($x, $y)', (wanted) => {
    const got = runNode('DRIFT_ION', { chamber, x: wanted.x, y: wanted.y });
    expectClose(got.time, wanted.time, { rel: tolerance.ionTime });
    endsAt(got, wanted);
  });

  describe.each(reference.monteCarlo ?? [])('diffusion from ($x, $y)', (wanted) => {
    const { x, y, electrons, meanTime, rmsTime } = wanted;

    test.each(['DRIFT_MC_ELECTRON', 'ELECTRON_ARRIVALS'])('by %s', (type) => {
      const { time } = runNode(type, { chamber, x: Array(electrons).fill(x), y, attach: false });
      const { mean, rms } = meanAndRms(time.data);
      expectClose(mean, meanTime, { rel: tolerance.monteCarloMean }, 'mean');
      expectClose(rms, rmsTime, { rel: tolerance.monteCarloRms }, 'rms');
    });

    test('integrated with its transverse part', () => {
      const { diffusion } = runNode('DRIFT_ELECTRON', { chamber, x, y });
      expectClose(diffusion, rmsTime, { rel: tolerance.monteCarloRms });
    });
  });
});

describe('classic Garfield', () => {
  const ours = procedureCases('drift').filter(({ procedure }) => procedure !== 'GET_CLUSTER');

  test.each(ours)('$id', ({ id, procedure, inputs, outputs, tolerance }) => {
    const { cell, gas, b, area, drift, ...own } = inputs;
    const chamber = chamberOf({ cell, gas, b, area, ionMobility: undefined });
    const source = drift
      ? { lines: runNode(drift.procedure, { chamber, x: drift.x, y: drift.y }).lines }
      : { chamber };
    // Garfield's default area stops short of the planes; the case's note gives the time to them.
    const reachesPlane = { status: 'Hit the maximum x plane', time: 0.402996 };
    const wanted = id === 'drift-electron.7' ? reachesPlane : outputs;
    expectClose(runNode(procedure, { ...source, ...own }), wanted, tolerance);
  });

  test('has cases', () => expect(ours.length).toBeGreaterThan(20));
});
