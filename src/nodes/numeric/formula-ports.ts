import { within } from '../../numerics/errors.ts';
import { parseFormula } from '../../numerics/formula/parse.ts';
import type { Formula } from '../../numerics/formula/syntax.ts';
import type { Ports, Values } from '../../runtime/node.ts';
import type { Port } from '../../runtime/port.ts';

const MAX_REMEMBERED = 1000;
const parsed = new Map<string, Formula>();

/** The formula on a text input. A loop parses it only once. */
export function formulaOn(port: string, text: string): Formula {
  let formula = parsed.get(text);
  if (!formula) {
    if (parsed.size === MAX_REMEMBERED) parsed.clear();
    formula = within({ port }, () => parseFormula(text));
    parsed.set(text, formula);
  }
  return formula;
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
