/** A one-dimensional histogram as HBOOK keeps it: the memory image of two linked ZEBRA banks. */
import { InputError } from '../../numerics/errors.ts';
import type { Histogram } from '../../numerics/histogram/histogram.ts';

export const TITLE_LENGTH = 80;

/** The address of the first bank. Any will do, since the reader relocates them. */
const BASE = 1000;
const BANK_STATUS = 0x00040000;
const MOST_WORDS = 2 ** 20 - 1;

function wordsOfText(text: string): number[] {
  const bytes = new TextEncoder().encode(text.padEnd(4 * Math.ceil(text.length / 4)));
  const view = new DataView(bytes.buffer);
  return Array.from({ length: bytes.length / 4 }, (_, i) => view.getUint32(4 * i));
}

function wordsOfFloats(values: readonly number[]): Uint32Array {
  const floats = Float32Array.from(values);
  const bad = floats.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new InputError(`${values[bad]} does not fit the single precision of HBOOK`);
  return new Uint32Array(floats.buffer);
}

/** As in Garfield, contents that are counts give the entries, even if they were not filled in. */
function entriesOf({ entries, contents, underflow, overflow }: Histogram): number {
  const counts = [underflow, ...contents, overflow];
  const areCounts = counts.every((count) => Number.isInteger(count) && count >= 0);
  return Math.min(areCounts ? counts.reduce((sum, count) => sum + count) : entries, 2 ** 31 - 1);
}

/** `title` is ASCII. */
export function hbookWords(histogram: Histogram, id: number, title: string): Uint32Array {
  const { min, max, contents, underflow, overflow } = histogram;
  const titleWords = wordsOfText(title.trimEnd());
  const n = contents.length;
  const t = titleWords.length;
  if (n + t + 49 > MOST_WORDS) throw new InputError(`${n} bins are more than an RZ file can hold`);
  if (Math.fround(min) === Math.fround(max)) {
    throw new InputError(
      `the range ${min} to ${max} is too narrow for the single precision of HBOOK`,
    );
  }
  const header = BASE + n + 26;
  const contentsBank = [
    ...[0x31a3000f, 0x00400802, 0, 0, 0, header, header - 1, 1, ...wordsOfText('HCO1')],
    ...[2, 2, n + 10, BANK_STATUS],
    ...[32, entriesOf(histogram), 0, 0, 0, 0, 0, 0],
    ...wordsOfFloats([underflow, ...contents, overflow]),
  ];
  const headerBank = [
    ...[0x2d15000e, 0x00600801, BASE + 4, 0, 0, 0, id, ...wordsOfText('HID1')],
    ...[1, 1, t + 9, BANK_STATUS],
    ...[1, n + t + 42, n, ...wordsOfFloats([min, max, n / (max - min)]), 0, 0, 0],
    ...titleWords,
  ];
  const length = contentsBank.length + headerBank.length;
  return Uint32Array.from([2, length, header, BASE, BASE + length, ...contentsBank, ...headerBank]);
}
