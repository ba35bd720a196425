import { z } from 'zod';
import { checkLimit } from '../../numerics/limits.ts';
import { emptySignals, type Signals } from '../../physics/signal/signals.ts';
import { parseWith } from '../../runtime/document/validation.ts';

/** One text of labels for each read-out group; a single text is one group. */
export const electrodesSchema = z
  .union([z.array(z.string().min(1)).min(1), z.string().min(1)])
  .transform((groups) => (typeof groups === 'string' ? [groups] : groups));

const signalsSchema = z.strictObject({
  electrodes: electrodesSchema,
  resolution: z.strictObject({
    start: z.number(),
    step: z.number().positive(),
    samples: z.int().min(1),
  }),
});

/** Empty signals can be written in place: `{ "electrodes", "resolution": { start, step, samples } }`. */
export function signalsFromLiteral(literal: unknown): Signals {
  const { electrodes, resolution } = parseWith(signalsSchema, literal);
  checkLimit('samples in a signal', resolution.samples * electrodes.length);
  return emptySignals(electrodes, resolution);
}
