import { describe, expect, it } from 'vitest';
import { expectClose } from '../../support/expect-close.ts';
import { runNode } from '../../support/run-node.ts';

describe('SOLVE_EQUATION', () => {
  it.each([
    [
      [
        [1, 2],
        [2, 4],
      ],
    ],
    [
      [
        [1, 2, 3],
        [4, 5, 6],
        [7, 8, 9],
      ],
    ],
    [
      [
        [0.1, 0.2, 0.3],
        [0.4, 0.5, 0.6],
        [0.7, 0.8, 0.9],
      ],
    ],
    [
      [
        [0, 0],
        [0, 0],
      ],
    ],
    [
      [
        [1, 2, 3],
        [4, 5, 7],
      ],
    ],
  ])('calls %j singular', (a) => {
    expect(() => runNode('SOLVE_EQUATION', { a, b: a.map(() => 1) })).toThrow(/singular/);
  });

  it('is not misled by units', () => {
    const { x, warnings } = runNode('SOLVE_EQUATION', {
      a: [
        [1e-20, 1],
        [1e-40, -1e-20],
      ],
      b: [3, -1e-20],
    });
    expectClose(x, [1e20, 2], { rel: 1e-14 });
    expect(warnings).toEqual([]);
  });

  it('warns of lost digits', () => {
    const hilbert = [...Array(9).keys()].map((i, _, all) => all.map((j) => 1 / (i + j + 1)));
    expect(runNode('SOLVE_EQUATION', { a: hilbert, b: hilbert[0] }).warnings.join()).toMatch(
      /nearly singular/,
    );
  });

  it('takes several right-hand sides, and more equations than unknowns', () => {
    expectClose(
      runNode('SOLVE_EQUATION', {
        a: [
          [1, 2],
          [3, 4],
        ],
        b: [
          [1, 0],
          [0, 1],
        ],
      }).x,
      [
        [-2, 1],
        [1.5, -0.5],
      ],
      { abs: 1e-14 },
    );
    expectClose(
      runNode('SOLVE_EQUATION', {
        a: [
          [1, 0],
          [1, 1],
          [1, 2],
        ],
        b: [0, 2, 1],
      }).x,
      [0.5, 0.5],
      { abs: 1e-14 },
    );
  });
});

it('MULTIPLY_MATRICES takes vectors as rows and columns', () => {
  const m = [
    [1, 2, 3],
    [4, 5, 6],
  ];
  expectClose(runNode('MULTIPLY_MATRICES', { a: m, b: [1, 0, 1] }).product, [4, 10]);
  expectClose(runNode('MULTIPLY_MATRICES', { a: [1, 1], b: m }).product, [5, 7, 9]);
  expect(runNode('MULTIPLY_MATRICES', { a: [1, 2], b: [3, 4] }).product).toBe(11);
  expect(() => runNode('MULTIPLY_MATRICES', { a: m, b: m })).toThrow(/3 columns.*2 rows/);
});

it.each([
  ['zero', [0, 15, 0]],
  ['hold', [10, 15, 20]],
  ['extrapolate', [0, 15, 40]],
])('interpolation outside a table warns once, and can %s', (outside, wanted) => {
  const single = runNode('INTERPOLATE_1', {
    x_vector: [1, 2],
    y_vector: [10, 20],
    x: [0, 1.5, 4],
    outside,
  });
  const grid = runNode('INTERPOLATE', {
    ord_1: [1, 2],
    matrix: [10, 20],
    points: [0, 1.5, 4],
    outside,
  });
  expectClose([single.y, grid.out], [wanted, wanted]);
  expect(single.warnings).toEqual([expect.stringContaining('2 of 3 points (0 to 4)')]);
  expect(grid.warnings).toEqual(single.warnings);
});

it('BOOK_MATRIX refuses a size that would exhaust memory', () => {
  expect(() => runNode('BOOK_MATRIX', { size: [1e6, 1e6] })).toThrow(/limit/);
});
