import type { Column } from '../../physics/gas/gas.ts';
import type { LineReader } from '../text/line-reader.ts';
import { parseNumber } from '../text/numbers.ts';
import { EXTRAPOLATIONS, type Slot } from './layout.ts';

/** What follows the table of a `.gas` file. */
export interface Footer {
  readonly pressure: number;
  readonly temperature: number;
  readonly ionDiffusion: { longitudinal: number; transverse: number };
  readonly rulesOf: (slot: Slot) => Omit<Column, 'values'>;
}

export function readFooter(reader: LineReader): Footer {
  const list = (label: string, isValid: (value: number) => boolean): number[] => {
    if (!reader.sees(label)) return [];
    const values = reader.numbersIn(reader.labelled(label), `numbers for "${label}"`);
    const bad = values.find((value) => !isValid(value));
    return bad === undefined ? values : reader.fail(`"${label}" cannot hold ${bad}`);
  };
  const isMethod = (value: number): boolean => value in EXTRAPOLATIONS;
  const above = list('H Extr', isMethod);
  const below = list('L Extr', isMethod);
  const thresholds = list('Thresholds', Number.isInteger);
  const orders = list('Interp', Number.isInteger);
  if (orders.length === 0) {
    reader.take('the "Interp" line');
    reader.fail('expected the footer: the table is longer than its header says, or lacks "Interp"');
  }
  if (reader.sees('A ') || reader.sees('A=')) reader.take('the cluster data');
  const [longitudinal = 0, transverse = 0] = list('Ion diffusion', (x) => x >= 0 && x < Infinity);

  return {
    ...readConditions(reader),
    ionDiffusion: { longitudinal, transverse },
    rulesOf: ({ method = -1, threshold = -1 }) => ({
      order: orders[method] ?? 2,
      threshold: Math.max((thresholds[threshold] ?? 1) - 1, 0),
      below: EXTRAPOLATIONS[below[method] ?? 0],
      above: EXTRAPOLATIONS[above[method] ?? 1],
    }),
  };
}

function readConditions(reader: LineReader): { pressure: number; temperature: number } {
  const line = reader.take('the pressure, PGAS');
  // A last line may have lost the end of its last number.
  if (reader.peek() === undefined && !/e[+-]\d\d$/i.test(line))
    reader.take('the end of the footer');
  const [pressure, temperature] = ['PGAS', 'TGAS'].map((key) => {
    const value = parseNumber(new RegExp(`${key}\\s*=\\s*([^\\s,]*)`, 'i').exec(line)?.[1] ?? '');
    return value !== undefined && value > 0
      ? value
      : reader.fail(`expected ${key} = a number above 0`);
  });
  return { pressure, temperature };
}
