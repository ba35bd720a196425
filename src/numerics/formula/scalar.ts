import { InputError, suggest } from '../errors.ts';
import type { Random } from '../random.ts';
import { ELEMENTARY, type Elementary } from './elementary.ts';
import { GENERATORS } from './generators.ts';
import { formulaError, type Call, type Expression, type Formula, type Variable } from './syntax.ts';

/** A formula of plain numbers. It checks nothing as it runs: an undefined result is NaN. */
export type ScalarFunction = (values: ArrayLike<number>, random?: Random) => number;

/** The fast path, for functions that are called very often. `names` gives the order of the values. */
export function compileScalar(formula: Formula, names: readonly string[]): ScalarFunction {
  return compile(formula.root, names);
}

export function slotOf({ name, column }: Variable, names: readonly string[]): number {
  const slot = names.indexOf(name);
  if (slot < 0) throw formulaError(`"${name}" has no value${suggest(name, names)}`, column);
  return slot;
}

function compile(expression: Expression, names: readonly string[]): ScalarFunction {
  if (expression.type === 'variable') {
    const slot = slotOf(expression, names);
    return (values) => values[slot];
  }
  if (expression.type === 'literal' && typeof expression.value !== 'string') {
    const value = Number(expression.value);
    return () => value;
  }
  if (expression.type !== 'call') {
    throw formulaError('this formula can only work on numbers', expression.column);
  }
  const operands = expression.operands.map((operand) => compile(operand, names));
  const elementary = ELEMENTARY.get(expression.name);
  if (elementary) return compileElementary(expression.name, elementary, operands);
  return compileGenerator(expression, operands);
}

function compileElementary(
  name: string,
  { apply }: Elementary,
  operands: ScalarFunction[],
): ScalarFunction {
  const [a, b, c] = operands;
  // Arithmetic is written out, which saves a call.
  if (name === '+') return (v, r) => a(v, r) + b(v, r);
  if (name === '-') return (v, r) => a(v, r) - b(v, r);
  if (name === '*') return (v, r) => a(v, r) * b(v, r);
  if (name === '/') return (v, r) => a(v, r) / b(v, r);
  if (operands.length === 1) return (v, r) => apply(a(v, r), 0, 0);
  if (operands.length === 2) return (v, r) => apply(a(v, r), b(v, r), 0);
  return (v, r) => apply(a(v, r), b(v, r), c(v, r));
}

function compileGenerator({ name, column }: Call, operands: ScalarFunction[]): ScalarFunction {
  const generator = GENERATORS.get(name);
  if (!generator) throw formulaError(`${name} cannot be used in a function of numbers`, column);
  const [a, b] = [0, 1].map((k) => operands.at(k) ?? ((): number => generator.defaults[k]));
  return (values, random) => {
    if (!random) throw new InputError('this formula cannot be random', { column });
    return generator.draw(random, a(values, random), b(values, random));
  };
}
