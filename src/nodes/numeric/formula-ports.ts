import { within } from '../../numerics/errors.ts';
import { parseFormula } from '../../numerics/formula/parse.ts';
import { compileScalar } from '../../numerics/formula/scalar.ts';
import type { Formula } from '../../numerics/formula/syntax.ts';
import type { Ports, Values } from '../../runtime/node.ts';
import type { Port } from '../../runtime/port.ts';

/** The formula on a text input. */
export function formulaOn(port: string, text: string): Formula {
  return within({ port }, () => parseFormula(text));
}

/** One port for each variable of the formula that is written on `input`, except the `bound` ones. */
export function variablePorts(
  literals: Values,
  input: string,
  port: Port,
  bound: readonly string[] = [],
): Ports {
  const text = literals[input];
  if (typeof text !== 'string') return {};
  const names = formulaOn(input, text).variables.filter((name) => !bound.includes(name));
  return Object.fromEntries(names.map((name) => [name, port]));
}

/** The values on the number ports that `variablePorts` made. */
export function constantsFrom(extra: Values): Record<string, number> {
  const given = Object.entries(extra).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, Number(value)]));
}

/** The formula on a text input as a function of one variable; `extra` holds the others. */
export function functionOn(
  port: string,
  text: string,
  variable: string,
  extra: Values,
): (x: number) => number {
  const constants = constantsFrom(extra);
  const formula = formulaOn(port, text);
  const at = within({ port }, () => compileScalar(formula, [variable, ...Object.keys(constants)]));
  const values = Float64Array.of(0, ...Object.values(constants));
  return (x) => {
    values[0] = x;
    return at(values);
  };
}
