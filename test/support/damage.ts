import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../../src/numerics/errors.ts';

const RUBBISH = [
  ...['', ' ', '\n', '\t', '\0', '"', ',', ';', '-', '.', '%', '*', '#', '{', '[', 'E', 'x', 'µ'],
  ...['0', '-1', '999999999', '1e308', '1e999', '1e-320', 'NaN', '***************', '__proto__'],
];

type Edit = (text: string, share: number, rubbish: string) => string;

const at = (length: number, share: number) => Math.floor(share * length);

function onLine(change: (lines: string[], index: number) => unknown): Edit {
  return (text, share) => {
    const lines = text.split('\n');
    change(lines, at(lines.length, share));
    return lines.join('\n');
  };
}

const EDITS: Edit[] = [
  (text, share) => text.slice(0, at(text.length, share)),
  (text, share, rubbish) => {
    const index = at(text.length, share);
    return text.slice(0, index) + rubbish + text.slice(index + 1);
  },
  (text, share, rubbish) => {
    const numbers = [...text.matchAll(/\d[\d.]*(?:[eE][+-]?\d+)?/g)];
    const number = numbers[at(numbers.length, share)];
    if (!number) return text;
    return text.slice(0, number.index) + rubbish + text.slice(number.index + number[0].length);
  },
  onLine((lines, index) => lines.splice(index, 1)),
  onLine((lines, index) => lines.splice(index, 0, lines[index])),
  onLine((lines, index) => lines.splice(index, 2, ...lines.slice(index, index + 2).reverse())),
];

/** A text with one to three faults. Half of them fall near an end, where the headers and counts are. */
export function damaged(text: string): fc.Arbitrary<string> {
  const even = fc.noBias(fc.nat(99_999)).map((n) => n / 100_000);
  const share = fc.oneof(
    even,
    even,
    even.map((x) => x ** 4),
    even.map((x) => 0.99999 * (1 - x ** 4)),
  );
  const fault = fc.tuple(fc.constantFrom(...EDITS), share, fc.constantFrom(...RUBBISH));
  return fc
    .array(fault, { minLength: 1, maxLength: 3 })
    .map((faults) =>
      faults.reduce((now, [edit, where, rubbish]) => edit(now, where, rubbish), text),
    );
}

/**
 * The promise of every reader: whatever is done to a file, it gives a value, or an input error that
 * names the file and the line. `read` may assert more about the value.
 */
export function expectToSurviveDamage(
  text: string,
  read: (text: string) => unknown,
  numRuns = 300,
): void {
  read(text);
  const survives = (input: string) => {
    try {
      read(input);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.place.file, error.message).toBeTruthy();
      expect(error.place.line, error.message).toBeGreaterThanOrEqual(1);
    }
  };
  fc.assert(fc.property(damaged(text), survives), { seed: 1, numRuns });
}
