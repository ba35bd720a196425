import { runNode, type Outputs } from './run-node.ts';
import { scratchFile } from './scratch.ts';

/** One block of an LXCat file. Cross-sections are given in 1e-20 m². */
export function block(header: string[], rows: [number, number][]): string {
  const table = rows.map(([energy, value]) => `${energy}\t${(value * 1e-20).toExponential(9)}`);
  return [...header, '-'.repeat(20), ...table, '-'.repeat(20), '', ''].join('\n');
}

export function crossSectionsIn(text: string, inputs = {}) {
  return runNode('LXCAT_FILE', { path: scratchFile('model.txt', text), ...inputs }).cross_sections;
}

/** Molecules per m³ at 760 Torr and 293.15 K. */
export const DENSITY = 101325 / (1.380649e-23 * 293.15);
/** The V/cm of one Td, and the tesla of one Hx, at that density. */
export const TD = 1e-23 * DENSITY;
export const HX = 1e-27 * DENSITY;

/** c·ε^power, finely enough for linear interpolation to be good to 1e-4. */
export const powerLaw = (c: number, power: number): [number, number][] =>
  Array.from({ length: 700 }, (_, i) => 1e-5 * 1.027 ** i).map((e) => [e, c * e ** power]);

const ramp = (threshold: number, slope: number): [number, number][] => [
  [threshold, 0],
  [threshold + 1000, 1000 * slope],
];

export const constant = (value: number): [number, number][] => [
  [0, value],
  [1000, value],
];

/** The inputs of a mixture node for the one gas "X" of this text, with its molecules at rest. */
export const modelGas = (text: string) => ({
  components: { X: 100 },
  cross_sections: crossSectionsIn(text),
  thermal_motion: false,
});

/** Reid, Aust. J. Phys. 32 (1979) 231. */
export const REID =
  block(['ELASTIC', 'X', String(5.485799e-4 / 4)], constant(6)) +
  block(['EXCITATION', 'X -> X*', '0.2'], ramp(0.2, 10));

/** Lucas and Saelee, J. Phys. D 8 (1975) 640, with the attachment a·ε^p. */
export function lucasSaelee({ F = 0, a = 0, p = 0 }): string {
  return [
    block(['ELASTIC', 'X', '0.001'], powerLaw(4, -0.5)),
    block(['EXCITATION', 'X -> X*', '15.6'], ramp(15.6, 0.1 * (1 - F))),
    block(['IONIZATION', 'X -> X^+', '15.6'], ramp(15.6, 0.1 * F)),
    a > 0 ? block(['ATTACHMENT', 'X'], powerLaw(a, p)) : '',
  ].join('');
}

/** One row of the `table` output of a mixture node, by the names of its columns. */
export function rowOf({ table }: Outputs, row = 0): Record<string, number> {
  return Object.fromEntries(table.columns.map(({ name, values }) => [name, values[row]]));
}
