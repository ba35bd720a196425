import { InputError, suggest } from '../../numerics/errors.ts';
import { headingOf, rowCount, type Table, type TableColumn } from './csv.ts';

/** A column by its number from 1, or by its name in any letter case, with or without its unit. */
export function columnOf({ columns }: Table, wanted: string | number): TableColumn {
  const plain = (text: string): string =>
    text
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s_]+/g, ' ')
      .trim();
  const name = String(wanted);
  const exact = columns.filter((column) => column.name === name || headingOf(column) === name);
  const loose = columns.filter((column) =>
    [column.name, headingOf(column), `${column.name} (${column.unit})`]
      .map(plain)
      .includes(plain(name)),
  );
  const found = typeof wanted === 'number' ? [] : exact.length > 0 ? exact : loose;
  if (found.length > 1) {
    throw new InputError(`${found.length} columns are named "${name}"; give the number of one`);
  }
  const column = found.at(0) ?? columns[Number(name) - 1];
  if (column) return column;
  if (/^\d+$/.test(name))
    throw new InputError(`there is no column ${name}, but only ${columns.length}`);
  throw new InputError(
    `there is no column "${name}"${suggest(
      name,
      columns.map((known) => known.name),
    )}`,
  );
}

/** To the cm, V and degrees that cells are given in. */
const TO_CELL_UNITS: Readonly<Record<string, number>> = {
  m: 100,
  mm: 0.1,
  um: 1e-4,
  μm: 1e-4,
  micron: 1e-4,
  inch: 2.54,
  in: 2.54,
  kv: 1e3,
  mv: 1e-3,
  rad: 180 / Math.PI,
};

/** One object a row, as CELL takes its wires: names in lower case, and no empty cells. */
export function recordsOf(table: Table): Record<string, number | string>[] {
  const columns = table.columns.map(({ name, unit = '', values }) => {
    const key = unit.normalize('NFKC').toLowerCase();
    return {
      name: name.toLowerCase(),
      values,
      factor: Object.hasOwn(TO_CELL_UNITS, key) ? TO_CELL_UNITS[key] : 1,
    };
  });
  return Array.from({ length: rowCount(table) }, (_, row) => {
    const entries = columns.flatMap(({ name, values, factor }): [string, number | string][] => {
      const value = values.at(row) ?? '';
      if (value === '' || Number.isNaN(value)) return [];
      return [[name, typeof value === 'number' ? value * factor : value]];
    });
    return Object.fromEntries(entries);
  });
}
