import { multiply, solve } from '../../numerics/linear-algebra.ts';
import { defineNode } from '../../runtime/node.ts';
import { port } from '../ports.ts';

export const multiplyMatrices = defineNode({
  type: 'MULTIPLY_MATRICES',
  summary: 'The matrix product a b.',
  help: 'The first index counts rows. A vector is a row on the left and a column on the right, so two vectors give their scalar product.',
  inputs: { a: port.matrix(), b: port.matrix() },
  outputs: { product: port.numbers() },
  run: ({ a, b }) => ({ product: multiply(a, b) }),
});

export const solveEquation = defineNode({
  type: 'SOLVE_EQUATION',
  summary: 'Solves the linear equations a x = b.',
  help: 'More equations than unknowns are solved by least squares. A singular system is an error.',
  inputs: {
    a: port.matrix({ aliases: ['matrix'], help: 'One row for each equation.' }),
    b: port.matrix({ aliases: ['rhs'], help: 'A vector, or one column for each right-hand side.' }),
  },
  outputs: { x: port.matrix({ aliases: ['solution'] }) },
  run: ({ a, b }, { warn }) => ({ x: solve(a, b, warn) }),
});
