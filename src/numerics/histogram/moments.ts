/**
 * Sums over entries of w, w (x - origin) and w (x - origin)². The origin is the first entry, so
 * that a narrow peak far from zero loses no digits to cancellation.
 */
export interface Moments {
  readonly origin: number;
  readonly zeroth: number;
  readonly first: number;
  readonly second: number;
}

export const NO_MOMENTS: Moments = { origin: 0, zeroth: 0, first: 0, second: 0 };

function isEmpty({ zeroth, first, second }: Moments): boolean {
  return zeroth === 0 && first === 0 && second === 0;
}

/** The moments after further entries. */
export function withEntries(
  moments: Moments,
  values: ArrayLike<number>,
  weights: ArrayLike<number>,
): Moments {
  if (values.length === 0) return moments;
  const origin = isEmpty(moments) ? values[0] : moments.origin;
  let { zeroth, first, second } = moments;
  for (let i = 0; i < values.length; i++) {
    const offset = values[i] - origin;
    zeroth += weights[i];
    first += weights[i] * offset;
    second += weights[i] * offset * offset;
  }
  return { origin, zeroth, first, second };
}

/** The same sums about another origin. About 0 they are those of w, w x and w x². */
export function momentsAbout(moments: Moments, origin: number): Moments {
  const { zeroth, first, second } = moments;
  const shift = moments.origin - origin;
  return {
    origin,
    zeroth,
    first: first + shift * zeroth,
    second: second + shift * (2 * first + shift * zeroth),
  };
}

export function addMoments(left: Moments, right: Moments): Moments {
  if (isEmpty(left)) return right;
  const { origin, zeroth, first, second } = momentsAbout(right, left.origin);
  return {
    origin,
    zeroth: left.zeroth + zeroth,
    first: left.first + first,
    second: left.second + second,
  };
}

/** Mean and standard deviation, with the sum of weights as divisor. Both are 0 without weight. */
export function meanAndRms({ origin, zeroth, first, second }: Moments): {
  mean: number;
  rms: number;
} {
  if (zeroth === 0) return { mean: 0, rms: 0 };
  const offset = first / zeroth;
  return { mean: origin + offset, rms: Math.sqrt(Math.max(0, second / zeroth - offset * offset)) };
}
