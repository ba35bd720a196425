import { expect } from 'vitest';
import { expectClose } from '../../support/expect-close.ts';
import { expectSameGas, gasOf } from '../../support/gases.ts';
import { runNode } from '../../support/run-node.ts';
import { scratchFile } from '../../support/scratch.ts';

const columns = {
  velocityE: (e) => e / 250,
  velocityBt: () => 1,
  velocityExB: () => 2,
  lorentzAngle: () => 0.8,
  sigmaL: () => 0.02,
  sigmaT: () => 0.03,
  townsend: (e) => Math.exp(e / 500),
  attachment: () => 0.5,
  ionMobility: () => 1.5e-6,
};
const gas = () => gasOf(columns, { angles: [Math.PI / 4], magneticFields: [Math.SQRT2] });
const shipped = () => runNode('GAS_FILE', { path: 'ar93-co2-7-3bar.gas' }).gas;

const lookup = (type, wanted) => () => {
  const result = runNode(type, { gas: gas(), ex: 500, bx: 1, bz: 1 });
  expectClose(result, { ...wanted, warnings: [] }, { rel: 1e-12 });
};

export const examples = {
  DRIFT_VELOCITY: lookup('DRIFT_VELOCITY', { drift: 3 }),
  VELOCITY_E: lookup('VELOCITY_E', { drift: 2 }),
  VELOCITY_BTRANSVERSE: lookup('VELOCITY_BTRANSVERSE', { drift: 1 }),
  VELOCITY_ExB: lookup('VELOCITY_ExB', { drift: 2 }),
  LORENTZ_ANGLE: lookup('LORENTZ_ANGLE', { angle: 0.8 }),
  LONGITUDINAL_DIFFUSION: lookup('LONGITUDINAL_DIFFUSION', { sigma_l: 0.02 }),
  TRANSVERSE_DIFFUSION: lookup('TRANSVERSE_DIFFUSION', { sigma_t: 0.03 }),
  TOWNSEND: lookup('TOWNSEND', { townsend: Math.E }),
  ATTACHMENT: lookup('ATTACHMENT', { attachment: 0.5 }),
  ION_MOBILITY: lookup('ION_MOBILITY', { mobility: 1.5e-6 }),
  GAS_AVAILABILITY: () => {
    expect(runNode('GAS_AVAILABILITY', { gas: gas(), object: 'Lor' }).available).toBe(true);
    expect(runNode('GAS_AVAILABILITY', { gas: gas(), object: 'ion-diss' }).available).toBe(false);
  },
  GET_GAS_DATA: () => {
    expectClose(runNode('GET_GAS_DATA', { gas: shipped() }), {
      pressure: 2250.186,
      temperature: 293.15,
    });
  },
  'GET_E/P_TABLE': () => {
    expectClose(runNode('GET_E/P_TABLE', { gas: gas() }).ep.data[0], 100 / 760);
  },
  GAS_FILE: () => expect(shipped().components).toEqual({ Ar: 93, CO2: 7 }),
  ADD_ION_MOBILITY: () => {
    const withIons = runNode('ADD_ION_MOBILITY', { gas: gas(), ion: 'Ar+' }).gas;
    const { mobility } = runNode('ION_MOBILITY', { gas: withIons, ex: 200 });
    expectClose(mobility, (1.53e-6 * 293.15) / 273.15, { rel: 1e-12 });
  },
  GAS_FROM_COLUMNS: () => {
    const inputs = {
      field: [1, 2],
      field_unit: 'kV/cm',
      velocity: [30, 50],
      velocity_unit: 'um/ns',
    };
    const built = runNode('GAS_FROM_COLUMNS', inputs).gas;
    expectClose(runNode('DRIFT_VELOCITY', { gas: built, ex: 1500 }).drift, 4, { rel: 1e-12 });
  },
  MERGE_GASES: () => {
    const [low, high] = [
      [100, 400],
      [200, 400, 800, 1600],
    ].map((fields) => gasOf(columns, { fields }));
    expectSameGas(runNode('MERGE_GASES', { gas: low, other: high }).gas, gasOf(columns));
  },
  RESCALE_GAS: () => {
    const thinner = runNode('RESCALE_GAS', { gas: gasOf(columns), pressure: 380 }).gas;
    expectClose(runNode('TOWNSEND', { gas: thinner, ex: 250 }).townsend, Math.E / 2, {
      rel: 1e-12,
    });
  },
  PENNING_TRANSFER: () => {
    const result = runNode('PENNING_TRANSFER', { gas: shipped() });
    const [plain, raised] = [shipped(), result.gas].map(
      (g) => runNode('TOWNSEND', { gas: g, ex: 1e5 }).townsend,
    );
    expect(result.probability).toBeCloseTo(0.3375, 3);
    expect(raised).toBeGreaterThan(1.1 * plain);
  },
  WRITE_GAS: () => {
    const { file } = runNode('WRITE_GAS', { gas: shipped(), path: scratchFile('copy.gas') });
    expectSameGas(runNode('GAS_FILE', { path: file }).gas, shipped());
  },
};
