import { expect, test } from 'vitest';
import {
  blendedPolynomial,
  interpolate,
  interpolateSlope,
  polynomialAt,
} from '../../src/numerics/interpolation.ts';

const xs = [0, 1, 2.5, 3, 5, 8, 9];

test.each([1, 2, 3, 4, 5])(
  'order %i gives a polynomial of that degree back, with its slope',
  (order) => {
    const f = (x) => (x - 2) ** order + x;
    for (const axis of [xs, xs.toReversed()]) {
      for (const x of [-1, 0.3, 2.7, 4, 8.5, 10]) {
        expect(interpolate(axis, axis.map(f), x, order)).toBeCloseTo(f(x), 7);
        expect(interpolateSlope(axis, axis.map(f), x, order)).toBeCloseTo(
          order * (x - 2) ** (order - 1) + 1,
          7,
        );
      }
    }
  },
);

test('an even order is the mean of two polynomials, and at an end the only one', () => {
  const [x, y] = [
    [0, 1, 2, 3],
    [0, 0, 0, 8],
  ];
  expect(interpolate(x, y, 1.5, 2)).toBeCloseTo((0 + 4 * 0.5 * -0.5) / 2, 12);
  expect(interpolate(x, y, 0.5, 2)).toBe(0);
  expect(interpolate(x, y, 2.5, 2)).toBeCloseTo(4 * 1.5 * 0.5, 12);
});

test('the order drops for a short table', () => {
  expect(interpolate([1, 3], [10, 20], 2, 4)).toBe(15);
  expect(interpolate([1], [10], 2, 2)).toBe(10);
});

test('blended parabolas meet with the same value and slope', () => {
  const ys = xs.map(Math.sin);
  for (let i = 0; i < xs.length - 2; i++) {
    const [left, right] = [blendedPolynomial(xs, ys, i), blendedPolynomial(xs, ys, i + 1)];
    const width = xs[i + 1] - xs[i];
    expect(polynomialAt(left, width)).toBeCloseTo(right[0], 12);
    expect(polynomialAt([left[1], 2 * left[2], 3 * left[3]], width)).toBeCloseTo(right[1], 12);
  }
});
