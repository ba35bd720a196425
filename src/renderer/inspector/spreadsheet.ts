/** Tables to and from a spreadsheet's clipboard. */
import type { Column } from '../../host/protocol.ts';
import { suggest } from '../../numerics/errors.ts';
import { written } from './literals.ts';
import type { Members, Schema } from './schema.ts';

export function asSpreadsheet(rows: readonly Members[], columns: readonly string[]): string {
  // A spreadsheet would run a label that starts like a formula.
  const cell = (value: unknown): string =>
    typeof value === 'string' ? value.replace(/^(?=[=+\-@])/, "'") : written(value);
  const lines = [columns, ...rows.map((row) => columns.map((name) => cell(row[name])))];
  return lines.map((cells) => `${cells.join('\t')}\n`).join('');
}

/** Every table here has a column of numbers, so a first line without a digit holds names. */
export function hasHeader(text: string): boolean {
  const [first, ...rest] = text.trim().split('\n');
  return !/\d/.test(first) && /\d/.test(rest.join());
}

/**
 * The rows with a block of cells pasted over them from `firstRow` on. Its columns go to `names`
 * or, without those, by their own headings.
 */
export function withPasted(
  rows: readonly Members[],
  schema: Schema,
  block: readonly Column[],
  firstRow: number,
  names = block.map((column) => memberHeaded(column, schema)),
): Members[] {
  if (block.length > names.length) {
    const room = `there is room for ${names.join(', ')}`;
    throw new Error(
      `The clipboard has ${block.length} columns, but ${room}. A header row can name them.`,
    );
  }
  const pasted = block[0].values.map((_, row) => {
    const edited = { ...rows[firstRow + row] };
    block.forEach(({ values }, column) => {
      const [name, value] = [names[column], values[row]];
      const isEmpty = value === '' || Number.isNaN(value);
      const isText = schema.properties?.[name]?.type === 'string';
      edited[name] = isEmpty ? undefined : isText ? `${value}` : value;
    });
    return Object.fromEntries(Object.entries(edited).filter(([, value]) => value !== undefined));
  });
  return [...rows.slice(0, firstRow), ...pasted, ...rows.slice(firstRow + pasted.length)];
}

function memberHeaded({ name, unit }: Column, { properties = {} }: Schema): string {
  const member = Object.keys(properties).find(
    (known) => known.toLowerCase() === name.toLowerCase(),
  );
  if (member === undefined) {
    throw new Error(`There is no column "${name}"${suggest(name, Object.keys(properties))}`);
  }
  const wanted = properties[member].unit;
  if (unit && wanted && unit !== wanted) {
    throw new Error(`The column "${name}" is in ${unit}, but must be in ${wanted}.`);
  }
  return member;
}
