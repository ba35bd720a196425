import { z } from 'zod';
import { InputError, type Warn } from '../../numerics/errors.ts';
import { checkLimit } from '../../numerics/limits.ts';
import { countOf } from '../text/decode.ts';
import { parseJson } from '../text/json.ts';
import { parseNumber } from '../text/numbers.ts';
import { isMissing, warnOfGaps } from './cells.ts';
import { headingOf, isLabel, parseHeading, type Table, type TableColumn } from './csv.ts';

type JsonCell = number | string | null | undefined;

const cell = z.union([z.number(), z.string(), z.null()]);
const layouts = z.union(
  [
    z.record(z.string(), z.array(cell)),
    z.array(z.record(z.string(), cell)),
    z.array(z.array(cell)),
    z.array(cell),
  ],
  'a table is an object of columns, a list of records or a list of rows',
);

export const isJson = (text: string, file: string): boolean =>
  /\.json$/i.test(file) || /^\s*(?:\{\s*"|\[\s*[[{])/.test(text);

/** Reads `{ "x": [1, 2] }`, `[{ "x": 1 }, { "x": 2 }]`, `[[1], [2]]` or `[1, 2]`. */
export function readJsonTable(text: string, file: string, warn: Warn): Table {
  const place = { file, line: 1 };
  checkLimit('characters in a table', text.length, place);
  checkLimit('cells in a table', countOf(',', text), place);
  const json = parseJson(text, layouts, file);
  const named = Array.isArray(json) ? columnsOfRows(json, file) : Object.entries(json);
  if (!named.some(([, cells]) => cells.length > 0))
    throw new InputError('the table is empty', place);
  const columns = named.map(([heading, cells]) => columnOf(heading, cells));
  warnOfGaps(columns, (row) => `row ${row + 1}`, warn);
  return { kind: 'table', columns };
}

function columnsOfRows(
  rows: readonly (JsonCell | JsonCell[] | Record<string, JsonCell>)[],
  file?: string,
): [string, JsonCell[]][] {
  const records = rows.map((row) => {
    const entries =
      typeof row === 'object' && row !== null ? Object.entries(row) : [['0', row] as const];
    const isRecord = typeof row === 'object' && row !== null && !Array.isArray(row);
    return new Map(
      entries.map(([key, value]) => [isRecord ? key : `column_${Number(key) + 1}`, value]),
    );
  });
  const names = [...new Set(records.flatMap((record) => [...record.keys()]))];
  checkLimit('cells in a table', names.length * rows.length, { file, line: 1 });
  return names.map((name) => [name, records.map((record) => record.get(name))]);
}

function columnOf(heading: string, cells: readonly JsonCell[]): TableColumn {
  const { name, unit } = parseHeading(heading);
  const numbers = cells.map((value) => {
    if (typeof value !== 'string') return value ?? NaN;
    return isMissing(value) ? NaN : parseNumber(value);
  });
  const isText = isLabel(name) || numbers.includes(undefined);
  const values = isText
    ? cells.map((value) => String(value ?? ''))
    : Float64Array.from(numbers, Number);
  return { name, ...(unit && { unit }), values };
}

/** An object of columns, one a line. What is not a finite number becomes null. */
export function writeJsonTable({ columns }: Table): string {
  const lines = columns.map(
    (column) => `  ${JSON.stringify(headingOf(column))}: ${JSON.stringify([...column.values])}`,
  );
  return `{\n${lines.join(',\n')}\n}\n`;
}
