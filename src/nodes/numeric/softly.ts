import { InputError, type Warn } from '../../numerics/errors.ts';

/** A failure that Garfield reports through OK: a warning, `ok` false, and no other output. */
export function softly<Outputs extends object>(
  warn: Warn,
  work: () => Outputs,
): (Outputs & { ok: true }) | { ok: false } {
  try {
    return { ...work(), ok: true };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`There is no result: ${error.reason}.`);
    return { ok: false };
  }
}
