import { z } from 'zod';

/** Far beyond any detector, and small enough that squares and products stay finite. */
const quantity = z.number().min(-1e9).max(1e9);
const size = z.number().min(1e-9).max(1e9);
const label = z.string().trim().max(100).default('');

const wire = z.strictObject({
  x: quantity.optional(),
  y: quantity.optional(),
  r: size.optional(),
  phi: quantity.optional(),
  diameter: size,
  voltage: quantity,
  label,
  length: size.optional(),
  weight: size.optional(),
  density: size.optional(),
});

const row = wire.extend({
  count: z.int().min(1),
  dx: quantity.optional(),
  dy: quantity.optional(),
  dr: quantity.optional(),
  dphi: quantity.optional(),
  dvoltage: quantity.optional(),
});

const strip = z.strictObject({
  along: z.enum(['x', 'y', 'z', 'r', 'phi']),
  min: quantity,
  max: quantity,
  gap: size.optional(),
  label,
});

const pad = z.strictObject({
  min: quantity,
  max: quantity,
  zmin: quantity,
  zmax: quantity,
  gap: size.optional(),
  label,
});

const plane = z.strictObject({
  axis: z.enum(['x', 'y', 'r', 'phi']),
  at: quantity,
  voltage: quantity,
  label,
  strips: z.array(strip).default([]),
  pads: z.array(pad).default([]),
});

const tube = z.strictObject({
  radius: size,
  edges: z.literal([0, 3, 4, 5, 6, 7, 8]).default(0),
  voltage: quantity,
  label,
});

/** A cell as users write it. */
export const cellSchema = z.strictObject({
  identifier: z.string().default(''),
  coordinates: z.enum(['cartesian', 'polar']).default('cartesian'),
  wires: z.array(wire).default([]),
  rows: z.array(row).default([]),
  planes: z.array(plane).default([]),
  tube: tube.optional(),
  period: z
    .strictObject({ x: size.optional(), y: size.optional(), phi: size.optional() })
    .default({}),
});

export type CellDescription = z.input<typeof cellSchema>;
export type WireDescription = z.output<typeof wire>;
export type RowDescription = z.output<typeof row>;
