export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

export function meanOf(values: Float64Array): number {
  return sumOf(values) / values.length;
}

/** The mean of (x - mean)^order. */
export function centralMoment(values: Float64Array, order: number): number {
  const mean = meanOf(values);
  return meanOf(values.map((value) => (value - mean) ** order));
}

/** The standard deviation with divisor n, which Garfield calls the rms. */
export function rmsOf(values: Float64Array): number {
  return Math.sqrt(centralMoment(values, 2));
}

/** Interpolates linearly between order statistics (Hyndman and Fan's definition 7). */
export function quantileOf(sorted: Float64Array, probability: number): number {
  if (sorted.length === 0) return NaN;
  const position = Math.min(1, Math.max(0, probability)) * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (position % 1) * (sorted[Math.ceil(position)] - below);
}

/** Half the spread of the order statistics within one binomial standard deviation of a quantile. */
export function quantileError(sorted: Float64Array, probability: number): number {
  const spread = Math.sqrt((probability * (1 - probability)) / sorted.length);
  return (quantileOf(sorted, probability + spread) - quantileOf(sorted, probability - spread)) / 2;
}
