import { memoByKey } from '../memo.ts';
import { checkedCall, isElementary, isGenerator } from './functions.ts';
import { formulaError, type Expression, type Formula } from './syntax.ts';
import { tokenize, type Token } from './tokens.ts';

const MAX_NESTING = 200;

const NOT = 3;
const COMPARISON = 4;
const SIGN = 7;
const POWER = 8;

/** How tightly each infix operator binds. */
const PRECEDENCE = new Map([
  ['|', 1],
  ['&', 2],
  ...['=', '#', '<', '<=', '>', '>='].map((symbol) => [symbol, COMPARISON] as const),
  ['+', 5],
  ['-', 5],
  ['*', 6],
  ['/', 6],
  ['^', POWER],
  ['**', POWER],
]);

const CONSTANTS = new Map<string, number | boolean>([
  ['pi', Math.PI],
  ['true', true],
  ['false', false],
]);

const remembered = memoByKey<Formula>(1000);

/** Parses with conventional precedence: `-x^2` is negative, and `2^3^2` is 512. */
export function parseFormula(text: string): Formula {
  return remembered(text, () => {
    const parser = new Parser(tokenize(text));
    const root = parser.whole();
    return { text, root, variables: [...parser.variables], random: parser.random };
  });
}

/** Precedence climbing over the tokens. */
class Parser {
  readonly variables = new Set<string>();
  random = false;
  private readonly tokens: readonly Token[];
  private position = 0;
  private nesting = 0;

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
  }

  whole(): Expression {
    const root = this.expression(0);
    if (this.next.type !== 'end') throw this.expected('an operator');
    return root;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  /** An expression whose operators all bind more tightly than `floor`. */
  private expression(floor: number): Expression {
    if (++this.nesting > MAX_NESTING) {
      throw formulaError('the formula is nested too deeply', this.next.column);
    }
    let left = this.prefixed();
    for (let previous = 0; ;) {
      const { text, column } = this.next;
      const precedence = PRECEDENCE.get(text) ?? 0;
      if (precedence <= floor) break;
      if (precedence === COMPARISON && previous === COMPARISON) {
        throw formulaError('comparisons cannot be chained: write a < b & b < c', column);
      }
      this.position++;
      const right = this.expression(precedence === POWER ? SIGN : precedence);
      left = checkedCall(precedence === POWER ? '^' : text, [left, right], column);
      previous = precedence;
    }
    this.nesting--;
    return left;
  }

  private prefixed(): Expression {
    const { column } = this.next;
    if (this.accept('+')) return this.expression(SIGN);
    if (this.accept('-')) return checkedCall('negate', [this.expression(SIGN)], column);
    if (this.accept('^') || this.accept('!')) {
      return checkedCall('not', [this.expression(NOT)], column);
    }
    return this.indexed(this.primary());
  }

  private primary(): Expression {
    const { type, text, column } = this.next;
    if (this.accept('[')) return checkedCall('vector', this.closedList(']'), column);
    if (this.accept('(')) {
      const inner = this.expression(0);
      this.require(')');
      return inner;
    }
    if (type === 'symbol' || type === 'end') throw this.expected('a number, a name or "("');
    this.position++;
    if (type === 'name') return this.named(text, column);
    if (type === 'text') return { type: 'literal', column, value: text.slice(1, -1) };
    if (Number(text) === Infinity) throw formulaError(`${text} is too large`, column);
    return { type: 'literal', column, value: Number(text) };
  }

  private named(name: string, column: number): Expression {
    const key = name.toLowerCase();
    if (this.accept('(')) return this.call(key, this.closedList(')'), column);
    // Mathematical texts write exp[-x] for exp(-x).
    if (isElementary(key) && this.accept('[')) return this.call(key, this.closedList(']'), column);
    if (isGenerator(key)) return this.call(key, [], column);
    const value = CONSTANTS.get(key);
    if (value !== undefined) return { type: 'literal', column, value };
    this.variables.add(name);
    return { type: 'variable', column, name };
  }

  private call(name: string, operands: Expression[], column: number): Expression {
    this.random ||= isGenerator(name);
    // Garfield's rnd_function takes no argument: it draws from what was last prepared.
    if (name === 'rnd_function' && operands.length === 0) {
      return checkedCall(name, [this.named('distribution', column)], column);
    }
    return checkedCall(name, operands, column);
  }

  private indexed(target: Expression): Expression {
    const { column } = this.next;
    if (!this.accept('[')) return target;
    const selections = [this.list()];
    while (this.accept(';')) selections.push(this.list());
    this.require(']');
    return this.indexed({ type: 'index', column, target, selections });
  }

  private closedList(closing: string): Expression[] {
    const items = this.list();
    this.require(closing);
    return items;
  }

  private list(): Expression[] {
    if ([')', ']', ';'].includes(this.next.text)) return [];
    const items = [this.expression(0)];
    while (this.accept(',')) items.push(this.expression(0));
    return items;
  }

  private accept(symbol: string): boolean {
    if (this.next.text !== symbol) return false;
    this.position++;
    return true;
  }

  private require(symbol: string): void {
    if (!this.accept(symbol)) throw this.expected(`"${symbol}"`);
  }

  private expected(what: string): Error {
    const { type, text, column } = this.next;
    const found = type === 'end' ? 'the formula ends' : `found "${text}"`;
    return formulaError(`expected ${what}, but ${found}`, column);
  }
}
