/** What the Boltzmann solver and the Monte Carlo both take. */
import { z } from 'zod';
import { crossSectionsOf } from '../../formats/lxcat/cross-sections.ts';
import { blocksOfGas, findGas, gasesIn } from '../../formats/lxcat/library.ts';
import { InputError, within, type Warn } from '../../numerics/errors.ts';
import { checkLimit } from '../../numerics/limits.ts';
import type { Matrix } from '../../numerics/matrix.ts';
import type { CrossSections } from '../../physics/swarm/cross-sections.ts';
import { findGasName, GAS_NAMES, normaliseComponents } from '../../physics/swarm/gas-names.ts';
import type { Component } from '../../physics/swarm/gas-names.ts';
import { makeMedium } from '../../physics/swarm/medium.ts';
import { defaultFields, type Mixture } from '../../physics/swarm/table.ts';
import { readShippedData } from '../../runtime/files.ts';
import type { InputsOf } from '../../runtime/node.ts';
import { port } from '../ports.ts';
import { crossSectionsPort } from './lxcat.ts';

export const mixtureInputs = {
  components: port.data(z.record(z.string(), z.number()), {
    help: `Shares by volume, as in {"Ar": 70, "CO2": 30}, of ${GAS_NAMES.join(', ')}.`,
  }),
  pressure: port.number({ unit: 'Torr', default: 760, min: 1e-6, max: 1e6 }),
  temperature: port.number({ unit: 'K', default: 293.15, min: 4, max: 2000 }),
  fields: port.matrix({
    unit: 'V/cm',
    optional: true,
    above: 0,
    max: 1e9,
    help: 'By default from 10 V/cm to 316 kV/cm, scaled with the density.',
  }),
  penning: port.number({
    optional: true,
    min: 0,
    max: 1,
    help: 'The probability of Penning transfer; 0 switches it off. By default the measured one.',
  }),
  admixture: port.text({
    optional: true,
    help: 'The gas whose share "percent" sets. By default the last of the components.',
  }),
  percent: port.number({
    unit: '%',
    optional: true,
    min: 0,
    max: 100,
    help: 'The share of the admixture, to sweep. The other components share the rest as given.',
  }),
  ion: port.text({
    optional: true,
    help: 'Whose mobility ions get, such as Ar+ or CO2+, or "none". By default the main component\'s.',
  }),
  coefficients: port.choice(['flux', 'bulk'], {
    default: 'flux',
    help: 'Flux values average velocities; bulk ones follow the centre and width of an avalanche.',
  }),
  thermal_motion: port.boolean({ default: true, help: 'Whether the molecules move.' }),
  cross_sections: crossSectionsPort({
    optional: true,
    help: 'From LXCAT_FILE: further gases, or other data for the shipped ones.',
  }),
};

export type MixtureInputs = InputsOf<typeof mixtureInputs>;

function nameOf(spelling: string, { cross_sections: library }: MixtureInputs): string {
  const name = (library && findGas(library, spelling)) ?? findGasName(spelling);
  if (name !== undefined) return name;
  const known = new Set([...GAS_NAMES, ...(library ? gasesIn(library) : [])]);
  throw new InputError(
    `unknown gas "${spelling}"; the known gases are ${[...known].join(', ')}. LXCAT_FILE adds others`,
  );
}

function componentsOf(inputs: MixtureInputs, warn: Warn): Component<string>[] {
  const { components, percent, admixture = Object.keys(components).at(-1) ?? '' } = inputs;
  const normalised = (parts: typeof components, warnOfSum: Warn): Component<string>[] =>
    within({ port: 'components' }, () =>
      normaliseComponents(parts, (spelling) => nameOf(spelling, inputs), warnOfSum),
    );
  if (percent === undefined) {
    if (inputs.admixture === undefined) return normalised(components, warn);
    throw new InputError('needs "percent" too', { port: 'admixture' });
  }

  // Only the ratios of the other components count, so their sum is of no concern.
  const given = normalised(components, () => {});
  const added = within({ port: 'admixture' }, () => nameOf(admixture, inputs));
  const others = given.filter(({ name }) => name !== added);
  if (others.length === 0) {
    throw new InputError(`needs a gas besides the admixture ${added}`, { port: 'components' });
  }
  const rest = others.reduce((sum, { fraction }) => sum + fraction, 0);
  const shares = others.map(({ name, fraction }) => [name, (fraction / rest) * (100 - percent)]);
  return normalised({ ...Object.fromEntries(shares), [added]: percent }, warn);
}

function crossSectionsFor(gas: string, inputs: MixtureInputs, warn: Warn): CrossSections {
  return within({ port: 'cross_sections' }, () => {
    const own = inputs.cross_sections && blocksOfGas(inputs.cross_sections, gas);
    if (own) return crossSectionsOf(gas, own, inputs.temperature, warn);
    return readShippedData(`cross-sections/${gas}.json`) as CrossSections;
  });
}

/** The parts of a node leave out `warn`, so that each warning comes once, with the result. */
export function mixtureOf(inputs: MixtureInputs, warn: Warn = () => {}): Mixture {
  const { pressure, temperature, thermal_motion: thermalMotion } = inputs;
  const conditions = { pressure, temperature, thermalMotion };
  const ingredients = componentsOf(inputs, warn).map(({ name, fraction }) => ({
    crossSections: crossSectionsFor(name, inputs, warn),
    fraction,
  }));
  return { ...conditions, ingredients, medium: makeMedium(ingredients, conditions) };
}

/** The values of an axis of the table: rising, and each of them once. */
export function axisOf({ data }: Matrix, name: string): number[] {
  checkLimit('points in a computed gas table', data.length, { port: name });
  if (data.length === 0) throw new InputError('needs at least one value', { port: name });
  return [...new Set(data.toSorted())];
}

export function fieldsOf(inputs: MixtureInputs, perDecade: number): number[] {
  return inputs.fields ? axisOf(inputs.fields, 'fields') : defaultFields(inputs, perDecade);
}
