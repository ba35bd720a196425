import { InputError } from '../../numerics/errors.ts';
import { matrix, vector, type Matrix } from '../../numerics/matrix.ts';
import { evenlySpaced, tidy } from '../../numerics/spacing.ts';
import { defineNode } from '../../runtime/node.ts';
import { port } from '../ports.ts';

const DEFAULT_COUNT = 11;

export const range = defineNode({
  type: 'RANGE',
  summary: 'Evenly spaced numbers, both ends included.',
  inputs: {
    from: port.number({ default: 0 }),
    to: port.number({ default: 1 }),
    count: port.number({
      optional: true,
      min: 1,
      integer: true,
      help: `${DEFAULT_COUNT}, unless a step is given.`,
    }),
    step: port.number({ optional: true, help: 'In place of count. It stops at or before "to".' }),
    spacing: port.choice(['linear', 'logarithmic'], { default: 'linear' }),
    unit: port.text({ optional: true }),
  },
  outputs: { values: port.matrix({ unitLike: ['unit', 'from', 'to'] }) },
  run: ({ from, to, count, step, spacing }) => {
    if (step !== undefined && (count !== undefined || spacing !== 'linear')) {
      throw new InputError('goes with linear spacing and no count', { port: 'step' });
    }
    if (step !== undefined) return { values: vector(stepped(from, to, step)) };
    const space = spacing === 'linear' ? linearlySpaced : logarithmicallySpaced;
    return { values: vector(space(from, to, count ?? DEFAULT_COUNT)) };
  },
});

/** A value that misses a short decimal only by rounding becomes that decimal, zero included. */
function linearlySpaced(from: number, to: number, count: number): Float64Array {
  const scale = Math.max(Math.abs(from), Math.abs(to));
  const decimals = Math.min(100, Math.max(0, 10 - Math.floor(Math.log10(scale))));
  return evenlySpaced(from, to, count).map((value) => {
    const decimal = Number(value.toFixed(decimals)) + 0;
    return Math.abs(decimal - value) <= 4 * Number.EPSILON * scale ? decimal : value;
  });
}

function stepped(from: number, to: number, step: number): Float64Array {
  const steps = Math.floor((to - from) / step + 1e-9);
  if (!(steps >= 0 && steps < Infinity)) {
    throw new InputError(`${step} does not lead from ${from} to ${to}`, { port: 'step' });
  }
  return linearlySpaced(from, tidy(from + steps * step), steps + 1);
}

function logarithmicallySpaced(from: number, to: number, count: number): Float64Array {
  if (!(from * to > 0)) throw new InputError('a logarithmic range cannot reach or cross zero');
  return evenlySpaced(0, 1, count).map((fraction) => tidy(from * (to / from) ** fraction));
}

export const grid = defineNode({
  type: 'GRID',
  summary: 'Every combination of the coordinates on two or three axes, as one batch of points.',
  help: 'The outputs are matrices whose first index runs along x, the second along y and the third along z.',
  inputs: { x: port.matrix(), y: port.matrix(), z: port.matrix({ optional: true }) },
  outputs: {
    x: port.matrix({ unitLike: ['x'] }),
    y: port.matrix({ unitLike: ['y'] }),
    z: port.matrix({ unitLike: ['z'], optional: true }),
  },
  run: ({ x, y, z }) => {
    const shape = (z ? [x, y, z] : [x, y]).map(({ data }) => data.length);
    const spread = ({ data }: Matrix, stride: number): Matrix =>
      matrix(
        shape,
        matrix(shape).data.map((_, i) => data[Math.floor(i / stride) % data.length]),
      );
    return { x: spread(x, 1), y: spread(y, shape[0]), z: z && spread(z, shape[0] * shape[1]) };
  },
});
