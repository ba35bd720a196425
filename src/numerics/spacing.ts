import { matrix } from './matrix.ts';

/** `count` evenly spaced numbers, with both ends exact. */
export function evenlySpaced(from: number, to: number, count: number): Float64Array {
  const values = matrix([count]).data.map((_, i) => from + ((to - from) * i) / (count - 1 || 1));
  if (count > 1) values[count - 1] = to;
  return values;
}

/** Drops the rounding noise of a product such as 3 × 0.1. */
export function tidy(value: number): number {
  return Number(value.toPrecision(15));
}
