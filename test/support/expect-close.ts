import { expect } from 'vitest';
import { isMatrix, toNested } from '../../src/numerics/matrix.ts';

/**
 * Numbers agree when |got - wanted| <= abs + rel |wanted|, and all else exactly. Matrices compare as
 * nested arrays, objects by the keys of `wanted`.
 */
export function expectClose(got, wanted, { rel = 0, abs = 0 } = {}, where = 'value'): void {
  const plain = isMatrix(got) ? toNested(got) : got;
  if (typeof wanted === 'number') {
    const message = `${where}: got ${plain}, wanted ${wanted}`;
    expect(typeof plain, message).toBe('number');
    expect(Math.abs(plain - wanted), message).toBeLessThanOrEqual(abs + rel * Math.abs(wanted));
  } else if (typeof wanted === 'object' && wanted !== null) {
    if (Array.isArray(wanted)) expect(plain?.length, `length of ${where}`).toBe(wanted.length);
    for (const key of Object.keys(wanted)) {
      expectClose(plain?.[key], wanted[key], { rel, abs }, `${where}.${key}`);
    }
  } else {
    expect(plain, where).toBe(wanted);
  }
}
