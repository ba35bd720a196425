import { InputError, type Place } from '../../numerics/errors.ts';
import { checkLimit } from '../../numerics/limits.ts';
import { scanNumbers } from './numbers.ts';

/** A piece of a user's file, short enough for a message. */
export function quoted(text: string): string {
  const trimmed = text.trim();
  return JSON.stringify(trimmed.length > 40 ? `${trimmed.slice(0, 40)}…` : trimmed);
}

/** Walks through the lines of a text that are not blank. Its errors name the file and the line. */
export class LineReader {
  private next = 0;
  /** The number of the line that was taken last. */
  private line: number;

  constructor(
    private readonly lines: readonly string[],
    private readonly file: string | undefined,
    private readonly firstLine = 1,
  ) {
    this.line = firstLine;
  }

  /** The next line, trimmed, without taking it. Undefined at the end. */
  peek(): string | undefined {
    while (this.next < this.lines.length && this.lines[this.next].trim() === '') this.next++;
    return this.lines.at(this.next)?.trim();
  }

  /** The next line, trimmed. `what` says what it should hold, in case the file ends. */
  take(what: string): string {
    const text = this.peek();
    if (text === undefined) this.fail(`the data are cut short: they end before ${what}`);
    this.line = this.firstLine + this.next++;
    checkLimit('characters in a text', text.length, this.place());
    return text;
  }

  /** Whether the next line begins with a label, in any letter case. */
  sees(label: string): boolean {
    return this.peek()?.slice(0, label.length).toLowerCase() === label.toLowerCase();
  }

  /** Takes a line that begins with a label, and gives what follows the label and its colon. */
  labelled(label: string): string {
    const found = this.sees(label);
    const text = this.take(`"${label}"`);
    if (!found) this.fail(`expected "${label}", but found ${quoted(text)}`);
    return text.slice(label.length).replace(/^\s*:/, '').trim();
  }

  /** The numbers in a part of the line that was taken last. */
  numbersIn(text: string, what: string): number[] {
    return scanNumbers(text) ?? this.fail(`expected ${what}, but found ${quoted(text)}`);
  }

  /** Takes lines until they have given exactly `count` numbers. Memory grows only as they come. */
  numbers(count: number, what: string): Float64Array {
    let values = new Float64Array(0);
    let length = 0;
    while (length < count) {
      const progress = `number ${length + 1} of the ${count} for ${what}`;
      const found = this.numbersIn(this.take(progress), progress);
      if (length + found.length > count)
        this.fail(`there are more than the ${count} numbers for ${what}`);
      if (length + found.length > values.length) {
        const longer = new Float64Array(Math.min(2 * (length + found.length), count));
        longer.set(values);
        values = longer;
      }
      values.set(found, length);
      length += found.length;
    }
    return values;
  }

  place(): Place {
    return { file: this.file, line: this.line };
  }

  fail(message: string): never {
    throw new InputError(message, this.place());
  }
}
