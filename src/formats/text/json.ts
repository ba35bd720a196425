import { findNodeAtLocation, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import type { z } from 'zod';
import { InputError } from '../../numerics/errors.ts';
import { checkLimit } from '../../numerics/limits.ts';
import { lineAt } from './decode.ts';

/** Parses JSON and checks its shape. A fault of either kind names its line. */
export function parseJson<Schema extends z.ZodType>(
  text: string,
  schema: Schema,
  file?: string,
): z.output<Schema> {
  checkLimit('levels of nesting', depthOf(text), { file, line: 1 });
  const result = schema.safeParse(parseSyntax(text, file));
  if (result.success) return result.data;

  const [{ path, message }] = result.error.issues;
  const tree = path.length > 0 ? parseTree(text) : undefined;
  const steps = path.filter((step) => typeof step !== 'symbol');
  const node =
    tree && (findNodeAtLocation(tree, steps) ?? findNodeAtLocation(tree, steps.slice(0, -1)));
  const reason = steps.length > 0 ? `${steps.join('.')}: ${message}` : message;
  throw new InputError(reason, { file, line: lineAt(text, node?.offset ?? 0) });
}

function parseSyntax(text: string, file?: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // JSON.parse is fast, but does not say where it failed.
    const fail = (cause: string, offset: number): never => {
      const words = cause.replace(/\B[A-Z]/g, ' $&').toLowerCase();
      throw new InputError(`this is not valid JSON: ${words}`, {
        file,
        line: lineAt(text, offset),
      });
    };
    visit(
      text,
      { onError: (code, offset) => fail(printParseErrorCode(code), offset) },
      { disallowComments: true },
    );
    return fail('bad syntax', 0);
  }
}

function depthOf(text: string): number {
  let [depth, deepest, inString] = [0, 0, false];
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === '"' || character === '\n') inString = !inString && character === '"';
    else if (inString && character === '\\') i++;
    else if (inString) continue;
    else if (character === '[' || character === '{') deepest = Math.max(deepest, ++depth);
    else if (character === ']' || character === '}') depth = Math.max(depth - 1, 0);
  }
  return deepest;
}
