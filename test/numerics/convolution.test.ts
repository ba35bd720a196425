import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convolve } from '../../src/numerics/convolution.ts';
import { expectClose } from '../support/expect-close.ts';

const samples = fc.array(fc.integer({ min: -9, max: 9 }), {
  minLength: 1,
  maxLength: 70,
  size: 'max',
});

test('convolve equals the plain sum of products', () => {
  const agrees = (values, kernel) => {
    const plain = values.map((_, k) => kernel.reduce((s, h, j) => s + h * (values[k - j] ?? 0), 0));
    const result = convolve(Float64Array.from(values), Float64Array.from(kernel));
    expectClose(result, plain, { abs: 1e-10 });
  };
  fc.assert(fc.property(samples, samples, agrees), { seed: 1 });
});

test('convolve gives exact zeros until the values begin', () => {
  const result = convolve(Float64Array.of(0, 0, 0, 0.3, 0.7), Float64Array.of(0.1, 0.9, 0.2));
  expect([...result.subarray(0, 3)]).toEqual([0, 0, 0]);
});
