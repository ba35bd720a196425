import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText } from '../../src/formats/text/decode.ts';
import {
  formatFortranReal,
  formatReal,
  parseNumber,
  scanNumbers,
} from '../../src/formats/text/numbers.ts';

const text = 't [µs],T [°C]\n1,2\n';
const utf32 = (s) => Buffer.from(Uint32Array.from([...s], (c) => c.codePointAt(0)).buffer);

test.each(
  Object.entries({
    'UTF-8': Buffer.from(text),
    'UTF-8 with a mark': Buffer.from(`\ufeff${text}`),
    'UTF-16LE': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'UTF-16BE': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'UTF-16LE without a mark': Buffer.from(text, 'utf16le'),
    'UTF-16BE without a mark': Buffer.from(text, 'utf16le').swap16(),
    'UTF-32': utf32(`\ufeff${text}`),
    'Latin-1': Buffer.from(text, 'latin1'),
    'UTF-8 beside Latin-1': Buffer.concat([
      Buffer.from(text.slice(0, 7)),
      Buffer.from(text.slice(7), 'latin1'),
    ]),
    CRLF: Buffer.from(text.replaceAll('\n', '\r\n')),
    CR: Buffer.from(text.replaceAll('\n', '\r')),
    'a DOS end mark': Buffer.from(`${text}\x1a`),
  }),
)('%s gives the same text', (_, bytes) => {
  expect(decodeText(bytes)).toBe(text);
});

test('what is not text is named', () => {
  expect(() => decodeText(Buffer.from('PK\x03\x04...'), 'a.xlsx')).toThrow(/a.xlsx: .*workbook/);
  expect(() => decodeText(Buffer.from('some text\nand a \0 byte'), 'a')).toThrow(
    /line 2: .*zero byte/,
  );
});

test('numbers are read as Fortran writes them, and nothing else is', () => {
  expect(['1.5D+03', '-.5d-1', '−2', '0.12345678-100', '3.'].map(parseNumber)).toEqual([
    1500, -0.05, -2, 0.12345678e-100, 3,
  ]);
  for (const word of ['', '0x10', '1e', '1,5', '2024-100', '1e999', 'Infinity'])
    expect(parseNumber(word)).toBeUndefined();
  expect(scanNumbers(' 0.0E+00-0.3D+02  5-0.75 NaN')).toEqual([0, -30, 5, -0.75, NaN]);
  expect(scanNumbers('1.0 2.0x')).toBeUndefined();
  expect(scanNumbers('0.10.2')).toBeUndefined();
});

test.each([formatReal, formatFortranReal])(
  '%o fills 15 columns and reads back beside a neighbour',
  (format) => {
    const readsBack = (x) => {
      expect(format(x)).toHaveLength(15);
      const [first, second] = scanNumbers(format(x) + format(-1));
      expect(Math.abs(first - x)).toBeLessThanOrEqual(5.1e-8 * Math.abs(x));
      expect(second).toBe(-1);
    };
    fc.assert(fc.property(fc.double({ min: -1e300, max: 1e300, noNaN: true }), readsBack), {
      seed: 1,
    });
  },
);
