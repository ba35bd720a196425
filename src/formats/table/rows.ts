/** Cuts a text into rows of cells, whatever separates them. */
import Papa from 'papaparse';
import { InputError } from '../../numerics/errors.ts';
import { checkLimit } from '../../numerics/limits.ts';
import { countOf } from '../text/decode.ts';
import { scanNumbers } from '../text/numbers.ts';
import { looksNumeric, type Decimal } from './cells.ts';

/** In the order of preference where two fit equally well. */
export const SEPARATORS = { tab: '\t', semicolon: ';', comma: ',', bar: '|', blanks: ' ' } as const;
export type Separator = keyof typeof SEPARATORS;

export interface Row {
  readonly line: number;
  /** Trimmed, and without the empty ones at the end. */
  readonly cells: readonly string[];
}

const SAMPLE_SIZE = 200;
/** A spreadsheet's error values begin with # too. */
const COMMENT = /^\s*(?:#+(?!N\/A|DIV\/0|VALUE!|REF!|NUM!)|\/\/+|[*%!]+)/;
const COMMENT_AFTER_NUMBER = /(?<=\d)\s+(?:#|\/\/|!)[^"]*$/;

/** The lines with their comments blanked out, and the text of each whole-line comment. */
export function separateComments(lines: readonly string[]): {
  content: string[];
  comments: Map<number, string>;
} {
  const comments = new Map<number, string>();
  const content = lines.map((text, index) => {
    const mark = COMMENT.exec(text);
    if (mark) comments.set(index + 1, text.slice(mark[0].length));
    if (mark) return '';
    return text.includes('"') ? text : text.replace(COMMENT_AFTER_NUMBER, '');
  });
  return { content, comments };
}

/** Items spread evenly over a list, its last one among them. */
export function sampleOf<T>(items: readonly T[]): T[] {
  const count = Math.min(items.length, SAMPLE_SIZE);
  return Array.from(
    { length: count },
    (_, i) => items[Math.ceil(((i + 1) * items.length) / count) - 1],
  );
}

/** The separator that leaves the fewest numbers stuck to something else. */
export function detectSeparator(lines: readonly string[], decimal?: Decimal): Separator {
  const sample = sampleOf(lines.filter((text) => /\d/.test(text))).map((text) =>
    text.slice(0, 2000),
  );
  let best: Separator = 'blanks';
  let bestScore = 0;
  for (const separator of Object.keys(SEPARATORS) as Separator[]) {
    if (separator === decimal && !sample.some((text) => text.includes('"'))) continue;
    const scores = sample.map((text) => scoreOf(splitLine(text, separator)));
    const score = scores.reduce((sum, value) => sum + value, 0);
    if (score > bestScore) [best, bestScore] = [separator, score];
  }
  return best;
}

function scoreOf(cells: readonly string[]): number {
  if (cells.length < 2 || !cells.some(looksNumeric)) return 0;
  // A blank between digits may group thousands, but more often it parts two numbers.
  const isNumber = (cell: string): boolean =>
    looksNumeric(cell) && !/^\S+ \d{3}(?:\.|$)/.test(cell);
  const hidesNumber = (cell: string): boolean => cell.split(/[\s;,|]/).some(looksNumeric);
  return 1 + cells.filter((cell) => isNumber(cell) || !hidesNumber(cell)).length / cells.length;
}

export function splitLine(text: string, separator: Separator): string[] {
  if (separator === 'blanks') return splitAtBlanks(text);
  const cells = Papa.parse<string[]>(text, { delimiter: SEPARATORS[separator] }).data.at(0) ?? [];
  return cells.map((cell) => cell.trim());
}

function splitAtBlanks(text: string): string[] {
  const words = text.match(/"[^"]*"|\S+/g) ?? [];
  return words.flatMap((word) => {
    if (word.startsWith('"')) return word.replace(/^"|"$/g, '').trim();
    // In Fortran's fixed columns a minus sign may touch the number before it.
    const touching = /\.\d+(?:[ed][+-]\d+)?-\d?\./i.test(word) ? scanNumbers(word) : undefined;
    return touching?.map((value) => value.toExponential()) ?? word;
  });
}

/** Roughly, and without making them. */
function countCells(text: string, separator: Separator): number {
  if (separator !== 'blanks') return 1 + countOf(SEPARATORS[separator], text);
  let count = 0;
  for (let i = 0; i < text.length; i++) if (text[i] > ' ' && !(text[i - 1] > ' ')) count++;
  return count;
}

/** The rows that are not empty. */
export function splitRows(lines: readonly string[], separator: Separator, file?: string): Row[] {
  const count = lines.reduce((sum, text) => sum + countCells(text, separator), 0);
  checkLimit('cells in a table', count, { file, line: 1 });
  const rows: Row[] = [];
  const add = (line: number, cells: string[]): void => {
    const width = cells.findLastIndex((cell) => cell !== '') + 1;
    if (width > 0) rows.push({ line, cells: width < cells.length ? cells.slice(0, width) : cells });
  };
  if (separator === 'blanks') {
    lines.forEach((text, index) => add(index + 1, splitAtBlanks(text)));
    return rows;
  }
  let line = 1;
  Papa.parse<string[]>(lines.join('\n'), {
    delimiter: SEPARATORS[separator],
    newline: '\n',
    step: ({ data, errors }) => {
      if (errors.length > 0)
        throw new InputError('a quotation mark is not closed where its cell ends', { file, line });
      add(line, data.map(cleanCell));
      line += data.reduce((sum, cell) => sum + countOf('\n', cell), 1);
    },
  });
  return rows;
}

/** A blank before the opening quotation mark hides it from the CSV parser. */
function cleanCell(cell: string): string {
  const text = cell.trim();
  return text !== cell && /^"[^"]*"$/.test(text) ? text.slice(1, -1) : text;
}
