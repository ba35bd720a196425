import type { z } from 'zod';
import { InputError, suggest } from '../../numerics/errors.ts';

/** A value that breaks its schema. `path` leads to the fault, for finding its line in a file. */
export class SchemaError extends InputError {
  constructor(
    reason: string,
    readonly path: readonly (string | number)[],
  ) {
    super(reason);
  }
}

/** Parses `value`, or throws an error that says in plain words where it departs from `schema`. */
export function parseWith<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
): z.output<Schema> {
  const parsed = schema.safeParse(value, { reportInput: true, error: wordIssue });
  if (parsed.success) return parsed.data;

  // A misspelt key also leaves the right one missing; the misspelling is the better clue.
  const { issues } = parsed.error;
  const misspelt = issues.find((issue) => issue.code === 'unrecognized_keys');
  const { path, message } = misspelt ?? issues[0];
  const steps = path.filter((step) => typeof step !== 'symbol');
  const where = steps.map((step) => (typeof step === 'number' ? `item ${step + 1}` : `"${step}"`));
  const reason = where.length > 0 ? `${where.join(', ')}: ${message}` : message;
  throw new SchemaError(reason, misspelt ? [...steps, misspelt.keys[0]] : steps);
}

function wordIssue(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') {
    const known = Object.keys((issue.inst as z.ZodObject | undefined)?.shape ?? {});
    return `unknown key "${issue.keys[0]}"${suggest(issue.keys[0], known)}`;
  }
  if (issue.code === 'invalid_type' && issue.input === undefined) return 'is missing';
  return undefined;
}
