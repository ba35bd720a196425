import { InputError } from '../../numerics/errors.ts';

/**
 * The chance that a cluster has at most 1, 2, ... electrons. `shares` are those of the first sizes.
 * What they leave of 1 goes to a tail ∝ 1/n² up to `cutoff`; without room for one they are normalised.
 */
export function cumulativeSizes(shares: ArrayLike<number>, cutoff: number): Float64Array {
  const listed = Float64Array.from(shares);
  const listedTotal = listed.reduce((sum, share) => sum + share, 0);
  const tail = Float64Array.from(
    { length: Math.max(0, cutoff - listed.length) },
    (_, i) => 1 / (listed.length + i + 1) ** 2,
  );
  const tailScale = Math.max(0, 1 - listedTotal) / tail.reduce((sum, share) => sum + share, 0);

  const cumulative = new Float64Array(listed.length + tail.length);
  let total = 0;
  for (let i = 0; i < cumulative.length; i++) {
    total += i < listed.length ? listed[i] : tailScale * tail[i - listed.length];
    cumulative[i] = total;
  }
  if (!(total > 0)) throw new InputError('no cluster size has a share', { port: 'sizes' });
  return cumulative.map((below) => below / total);
}

export function meanSize(cumulative: Float64Array): number {
  return cumulative.reduce((mean, below) => mean + 1 - below, 1);
}
