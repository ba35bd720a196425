import { InputError, suggest } from '../../numerics/errors.ts';
import { vector } from '../../numerics/matrix.ts';
import { tableFields, type Quantity } from '../../physics/gas/gas.ts';
import { rounded } from '../../physics/gas/warnings.ts';
import { defineNode } from '../../runtime/node.ts';
import { port } from '../ports.ts';

/** Cluster sizes belong to a track here, so no gas has them. */
const OBJECTS: Readonly<Record<string, Quantity | undefined>> = {
  'drift-velocity': 'velocityE',
  'velocity-e': 'velocityE',
  'velocity-btransverse': 'velocityBt',
  'velocity-exb': 'velocityExB',
  'ion-mobility': 'ionMobility',
  'longitudinal-diffusion': 'sigmaL',
  'transverse-diffusion': 'sigmaT',
  'diffusion-tensor': 'tensor1',
  townsend: 'townsend',
  attachment: 'attachment',
  'ion-dissociation': 'dissociation',
  'lorentz-angle': 'lorentzAngle',
  'clustering-data': undefined,
};

/** Each word of a name may be cut short, and its last words left out. */
function objectNamed(text: string): string {
  const names = Object.keys(OBJECTS);
  const words = text
    .trim()
    .toLowerCase()
    .split(/[-_ ]+/);
  const fitting = names.filter((name) =>
    words.every((word, i) => name.split('-')[i]?.startsWith(word)),
  );
  const found =
    fitting.length === 1 ? fitting[0] : fitting.find((name) => name === words.join('-'));
  if (found) return found;
  const reason =
    fitting.length > 1 ? `may be ${fitting.join(' or ')}` : `is not known${suggest(text, names)}`;
  throw new InputError(`"${text}" ${reason}`, { port: 'object' });
}

export const gasAvailability = defineNode({
  type: 'GAS_AVAILABILITY',
  summary: 'Tells whether a gas table has a quantity.',
  inputs: {
    gas: port.gas(),
    object: port.text({
      help: `One of ${Object.keys(OBJECTS).join(', ')}; it may be abbreviated.`,
    }),
  },
  outputs: { available: port.boolean(), ok: port.boolean() },
  run: ({ gas, object }) => {
    const quantity = OBJECTS[objectNamed(object)];
    return { available: quantity !== undefined && quantity in gas.columns, ok: true };
  },
});

export const getGasData = defineNode({
  type: 'GET_GAS_DATA',
  summary: 'Pressure, temperature and origin of a gas table.',
  inputs: { gas: port.gas() },
  outputs: {
    pressure: port.number({ unit: 'Torr' }),
    temperature: port.number({ unit: 'K' }),
    identifier: port.text(),
    provenance: port.text({
      help: 'The mixture, its Penning transfer and its sources, a line each.',
    }),
    ok: port.boolean(),
  },
  run: ({ gas }) => {
    const { pressure, temperature, identifier, components, penning } = gas;
    const shares = Object.entries(components).map(([name, share]) => `${name} ${rounded(share)} %`);
    const facts = {
      mixture: shares.join(', ') || 'not known',
      'Penning transfer': penning ? `${rounded(penning.probability)}, ${penning.source}` : 'none',
      ...gas.provenance,
    };
    const provenance = Object.entries(facts)
      .map(([key, fact]) => `${key}: ${fact}`)
      .join('\n');
    return { pressure, temperature, identifier, provenance, ok: true };
  },
});

export const getReducedFields = defineNode({
  type: 'GET_E/P_TABLE',
  summary: 'The points at which a gas is tabulated.',
  inputs: { gas: port.gas() },
  outputs: {
    ep: port.matrix({ unit: 'V/(cm Torr)' }),
    e: port.matrix({ unit: 'V/cm', help: "The same at the gas's pressure." }),
    angles: port.matrix({ unit: 'rad', help: 'Between E and B.' }),
    b: port.matrix({ unit: 'T' }),
    ok: port.boolean(),
  },
  run: ({ gas }) => ({
    ep: vector(gas.grid.reducedFields),
    e: vector(tableFields(gas)),
    angles: vector(gas.grid.angles),
    b: vector(gas.grid.magneticFields),
    ok: true,
  }),
});
