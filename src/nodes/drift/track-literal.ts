import { z } from 'zod';
import type { Point, Track } from '../../physics/track/track.ts';
import { parseWith } from '../../runtime/document/validation.ts';

export const DEFAULT_LINES = 20;

export const pointSchema = z
  .array(z.number())
  .min(2)
  .max(3)
  .transform(([x, y, z = 0]): Point => [x, y, z]);

const trackSchema = z.strictObject({
  from: pointSchema,
  to: pointSchema,
  lines: z.int().min(1).default(DEFAULT_LINES),
});

/** A track of evenly spaced points can be written in place: `{ "from", "to", "lines" }`. */
export function trackFromLiteral(literal: unknown): Track {
  const { from, to, lines } = parseWith(trackSchema, literal);
  return { kind: 'track', from, to, model: { type: 'even', lines } };
}
