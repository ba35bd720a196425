import { InputError } from '../../numerics/errors.ts';
import { sumOf } from '../../numerics/statistics.ts';

/**
 * The chance that a cluster has at most 0, 1, 2, ... electrons. `shares` are those of the sizes from
 * 1 on. What they leave of 1 goes to a tail ∝ 1/n² up to `cutoff`; without a tail they are normalised.
 */
export function cumulativeSizes(shares: Float64Array, cutoff: number): Float64Array {
  const tail = new Float64Array(Math.max(0, cutoff - shares.length)).map(
    (_, i) => 1 / (shares.length + i + 1) ** 2,
  );
  const tailScale = Math.max(0, 1 - sumOf(shares)) / sumOf(tail);
  const all = [0, ...shares, ...tail.map((share) => share * tailScale)];
  let total = 0;
  const cumulative = Float64Array.from(all, (share) => (total += share));
  if (!(total > 0)) throw new InputError('no cluster size has a share', { port: 'sizes' });
  return cumulative.map((below) => below / total);
}

export function meanSize(cumulative: Float64Array): number {
  return sumOf(cumulative.map((below) => 1 - below));
}
