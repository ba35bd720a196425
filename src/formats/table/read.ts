import { InputError, type Warn } from '../../numerics/errors.ts';
import { checkLimit } from '../../numerics/limits.ts';
import { linesOf } from '../text/decode.ts';
import { quoted } from '../text/line-reader.ts';
import {
  detectDecimal,
  isMissing,
  numberIn,
  warnOfGaps,
  type Cell,
  type Decimal,
} from './cells.ts';
import { isLabel, parseHeading, plainText, type Table, type TableColumn } from './csv.ts';
import { holdsNumbers, outlineOf, type Outline, type Sheet } from './outline.ts';
import { SEPARATORS, detectSeparator, separateComments, splitRows } from './rows.ts';
import type { Row, Separator } from './rows.ts';

/** What is left out is found from the file. */
export interface TableOptions {
  readonly file?: string;
  readonly separator?: Separator;
  readonly decimal?: Decimal;
  /** Lines to pass over at the top. */
  readonly skip?: number;
  /** Whether the first row holds the names. */
  readonly header?: boolean;
}

/** Reads CSV, TSV or columns between blanks. `lines` holds the line of each row. */
export function readTable(
  text: string,
  options: TableOptions,
  warn: Warn,
): { table: Table; lines: number[] } {
  const { file } = options;
  checkLimit('characters in a table', text.length, { file, line: 1 });
  const sheet = sheetOf(text, options);
  const outline = outlineOf(sheet, warn);
  const { headings, body } = outline;
  const width = checkedWidth(sheet, outline);
  checkLimit('cells in a table', width * body.length, { file, line: body[0].line });
  if (!options.separator && !options.decimal) checkLoneCommas(sheet, outline, warn);

  const headed = Array.from({ length: width }, (_, i) =>
    parseHeading(plainText(headings[i] ?? '')),
  );
  const numeric = headed.map(
    ({ name }, i) => !isLabel(name) && (outline.numeric[i] || holdsNumbers(body, i)),
  );
  const semicolons = sheet.separator === 'semicolon';
  const decimal =
    options.decimal ?? detectDecimal(cellsOf(body, numeric), { semicolons, file }, warn);

  const used = [...headed.keys()].filter(
    (i) => headed[i].name || body.some(({ cells }) => cells[i]),
  );
  const columns = used.map((i, position): TableColumn => {
    const name = headed[i].name || `column_${position + 1}`;
    const values = numeric[i]
      ? Float64Array.from(body, (row) => numberAt(row, i, { decimal, name, file }))
      : body.map(({ cells }) => plainText(cells[i] ?? ''));
    return { ...headed[i], name, values };
  });
  const lines = body.map(({ line }) => line);
  warnOfGaps(columns, (row) => `line ${lines[row]}`, warn);
  return { table: { kind: 'table', columns }, lines };
}

function sheetOf(text: string, { skip = 0, header, file, ...options }: TableOptions): Sheet {
  const all = linesOf(text, file).map((line, index) => (index < skip ? '' : line));
  // Excel's way to name the separator.
  const mark = /^"?sep=(.)"?\s*$/i.exec(all[0])?.[1];
  const declared = (Object.keys(SEPARATORS) as Separator[]).find((key) => SEPARATORS[key] === mark);
  if (declared) all[0] = '';
  const { content: lines, comments } = separateComments(all);
  const separator = options.separator ?? declared ?? detectSeparator(lines, options.decimal);
  return { rows: splitRows(lines, separator, file), lines, comments, separator, header, file };
}

function checkedWidth({ separator, file }: Sheet, { headings, numeric, body }: Outline): number {
  const width = headings.length || numeric.length;
  // Between blanks, nothing shows which cell of a short row is the missing one.
  const odd = body.find(
    ({ cells }) => cells.length > width || (separator === 'blanks' && cells.length < width),
  );
  if (!odd) return width;
  const model = headings.length > 0 ? 'the header has' : 'most rows have';
  const hint =
    separator === 'comma' ? '; decimal commas need quotes, or semicolons between cells' : '';
  const reason = `this row has ${odd.cells.length} cells, but ${model} ${width}${hint}`;
  throw new InputError(reason, { file, line: odd.line });
}

/** Lines such as "1,5" are two columns of whole numbers, or one column with decimal commas. */
function checkLoneCommas(sheet: Sheet, { headings, body }: Outline, warn: Warn): void {
  const { separator, lines, rows, file } = sheet;
  const isLone = ({ line }: Row): boolean =>
    /^\s*[+-]?\d+(?:,\d+(?:e[+-]?\d+)?)?\s*$/i.test(lines[line - 1]);
  if (separator !== 'comma' || headings.length > 1 || !body.every(isLone)) return;
  const { line } = body.find(({ cells }) => cells.length > 1) ?? body[0];
  const doubt = `${quoted(lines[line - 1])} may be two numbers or one with a decimal comma`;
  if (rows[0] !== body[0])
    throw new InputError(`${doubt}; set "separator" or "decimal"`, { file, line });
  warn(`In line ${line}, ${doubt}. It was read as two; if it is one, set "decimal" to comma.`);
}

function* cellsOf(body: readonly Row[], numeric: readonly boolean[]): Generator<Cell> {
  for (const { cells, line } of body) {
    for (let i = 0; i < cells.length; i++) if (numeric[i]) yield { text: cells[i], line };
  }
}

function numberAt(
  { cells, line }: Row,
  index: number,
  { decimal, name, file }: { decimal: Decimal; name: string; file?: string },
): number {
  const text = cells[index] ?? '';
  const value = numberIn(text, decimal);
  if (value !== undefined || isMissing(text)) return value ?? NaN;
  if (/^[+-]?inf(?:inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  const reason = `${quoted(text)} is not a number, unlike the rest of the column ${quoted(name)}`;
  throw new InputError(reason, { file, line });
}
