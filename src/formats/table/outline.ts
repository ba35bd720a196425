/** Tells the data of a table from its title, header and closing lines. */
import { InputError, type Warn } from '../../numerics/errors.ts';
import { quoted } from '../text/line-reader.ts';
import { isMissing, looksNumeric } from './cells.ts';
import { UNIT } from './csv.ts';
import { sampleOf, splitLine, type Row, type Separator } from './rows.ts';

export interface Outline {
  /** For each column, whether it holds numbers. */
  readonly numeric: readonly boolean[];
  /** Each as `name [unit]`. Empty if there is no header. */
  readonly headings: readonly string[];
  readonly body: readonly Row[];
}

export interface Sheet {
  readonly rows: readonly Row[];
  readonly lines: readonly string[];
  readonly comments: ReadonlyMap<number, string>;
  readonly separator: Separator;
  /** Whether the first row is the header, if the user has said. */
  readonly header?: boolean;
  readonly file?: string;
}

const SUMMARY = /^(?:totals?|sum|mean|average):?$/i;

const isUnit = (cell: string): boolean => /^(?:|-|[[(].*[\])])$/.test(cell) || UNIT.test(cell);

export function outlineOf(sheet: Sheet, warn: Warn): Outline {
  const { rows, file, header } = sheet;
  const numeric = numericColumns(header ? rows.slice(1) : rows);
  if (!numeric.includes(true)) {
    throw new InputError('there is no column of numbers', { file, line: rows.at(0)?.line ?? 1 });
  }
  const start = header === undefined ? startOfBody(sheet, numeric) : Number(header);
  const body = rows.slice(start, endOfBody(rows, start, warn));
  const headings = header === false ? [] : headingsOf(sheet, start, numeric.length);
  return { numeric, headings, body };
}

/** Judges by the rows of the commonest width among those that hold a number. */
function numericColumns(rows: readonly Row[]): boolean[] {
  const withNumbers = sampleOf(rows).filter(({ cells }) => cells.some(looksNumeric));
  const votes = new Map<number, number>();
  for (const { cells } of withNumbers) {
    const share = cells.filter(looksNumeric).length / cells.length;
    votes.set(cells.length, (votes.get(cells.length) ?? 0) + share);
  }
  const [width] = [...votes].reduce((a, b) => (b[1] >= a[1] ? b : a), [0, 0]);
  const typical = withNumbers.filter(({ cells }) => cells.length === width);
  return Array.from({ length: width }, (_, column) => holdsNumbers(typical, column));
}

export function holdsNumbers(rows: readonly Row[], column: number): boolean {
  const filled = rows.map(({ cells }) => cells[column] ?? '').filter((cell) => !isMissing(cell));
  return filled.length > 0 && 2 * filled.filter(looksNumeric).length >= filled.length;
}

function startOfBody({ rows, separator }: Sheet, numeric: readonly boolean[]): number {
  const numbersIn = ({ cells }: Row): number =>
    cells.filter((cell, i) => numeric[i] && looksNumeric(cell)).length;
  const wanted = numeric.filter(Boolean).length;
  const fits = ({ cells }: Row): boolean =>
    separator !== 'blanks' || cells.length === numeric.length;
  const whole = rows.findIndex((row) => fits(row) && numbersIn(row) === wanted);
  let start = whole >= 0 ? whole : rows.findIndex((row) => numbersIn(row) > 0);
  // A row with a gap or a slip of the pen is still data, which must not pass for a title.
  const isDamaged = (row: Row): boolean =>
    (numbersIn(row) > 0 && (fits(row) || row.cells.every(looksNumeric))) ||
    row.cells.every((cell) => /^(?:nan|#?n\/?a)$/i.test(cell));
  while (start > 0 && isDamaged(rows[start - 1])) start--;
  return start;
}

function endOfBody(rows: readonly Row[], start: number, warn: Warn): number {
  const isClosing = ({ cells }: Row): boolean =>
    SUMMARY.test(cells[0]) ||
    !cells.some((cell) => looksNumeric(cell) || (cell !== '' && isMissing(cell)));
  const last = rows.findLastIndex((row) => !isClosing(row));
  const end = Math.max(last, start) + 1;
  if (end < rows.length) {
    const { line, cells } = rows[end];
    warn(`The table ends before line ${line}, ${quoted(cells.join(' '))}, which is not data.`);
  }
  return end;
}

function headingsOf(sheet: Sheet, start: number, width: number): readonly string[] {
  const [names, units] = [start - 2, start - 1].map((index) =>
    index < 0 ? [] : headingCells(sheet, sheet.rows[index], width),
  );
  const areNames = names.length >= Math.max(width, units.length) && !names.some(looksNumeric);
  if (areNames && units.length > 0 && units.every(isUnit)) {
    return names.map((name, i) => withUnit(name, units[i] ?? ''));
  }
  if (units.length > 1 || units.length === width) return units;
  return commentedHeadings(sheet, sheet.rows[start].line, width);
}

function withUnit(name: string, unit: string): string {
  const bare = unit.replace(/^[[(](.*)[\])]$/, '$1');
  return bare === '' || bare === '-' ? name : `${name} [${bare}]`;
}

function headingCells({ separator, lines }: Sheet, row: Row, width: number): readonly string[] {
  return separator === 'blanks' ? wordsOfHeader(lines[row.line - 1], width) : row.cells;
}

/** Between blanks, a header is known only by its count of names; any other line is a title. */
function wordsOfHeader(text: string, width: number): string[] {
  const words = splitLine(text, 'blanks');
  const readings = [
    text.match(/[^\s[(]+(?: ?(?:\[[^\]]{0,40}\]|\(\S{0,40}\)))?/g) ?? [],
    words,
    text.trim().split(/\s{2,}|\t/),
    words[0]?.endsWith(':') ? words.slice(1) : [],
  ];
  const unquoted = text.includes('"') ? [words] : readings;
  return unquoted.find((names) => names.length === width) ?? [];
}

/** Programs often write the header as the last comment before the data. */
function commentedHeadings(
  { comments, separator }: Sheet,
  firstLine: number,
  width: number,
): string[] {
  const before = [...comments].filter(([line, text]) => line < firstLine && /\p{L}/u.test(text));
  const text = before.at(-1)?.[1] ?? '';
  const names = separator === 'blanks' ? wordsOfHeader(text, width) : splitLine(text, separator);
  return names.length === width && !names.some(looksNumeric) ? names : [];
}
