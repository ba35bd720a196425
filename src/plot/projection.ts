import type { Projection, Series, Vector } from './plot.ts';

export const FROM_ABOVE: Projection = { right: [1, 0, 0], up: [0, 1, 0] };

export const VIEWS = {
  'x-y': FROM_ABOVE,
  'x-z': { right: [1, 0, 0], up: [0, 0, 1] },
  'y-z': { right: [0, 1, 0], up: [0, 0, 1] },
} satisfies Record<string, Projection>;

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

function unit(vector: Vector): Vector {
  const length = Math.hypot(...vector);
  return [vector[0] / length, vector[1] / length, vector[2] / length];
}

/** The direction towards the eye. */
export function normalOf({ right, up }: Projection): Vector {
  return cross(right, up);
}

/** The view from where `normal` points, with z upright; from along z, with y upright. */
export function viewFrom(normal: Vector): Projection {
  const isAlongZ = normal[0] === 0 && normal[1] === 0;
  const right = unit(cross(isAlongZ ? [0, 1, 0] : [0, 0, 1], normal));
  return { right, up: cross(unit(normal), right) };
}

export function project(
  points: { readonly x: Series; readonly y: Series; readonly z: Series },
  { right, up }: Projection = FROM_ABOVE,
): { x: Float64Array; y: Float64Array } {
  const { x, y, z } = points;
  const along = ([a, b, c]: Vector): Float64Array =>
    new Float64Array(x.length).map((_, i) => a * x[i] + b * y[i] + c * z[i]);
  return { x: along(right), y: along(up) };
}

/** Polylines through points in space, as the coordinates of one layer. */
export function projectRuns(
  runs: readonly (readonly Vector[])[],
  { right, up }: Projection = FROM_ABOVE,
): { x: number[]; y: number[] } {
  const along = (axis: Vector): number[] =>
    runs.flatMap((run) => [...run.map((point) => dot(point, axis)), NaN]);
  return { x: along(right), y: along(up) };
}

/** A direction as the label of an axis: "x", or "0.89 x − 0.45 y". */
export function directionLabel(direction: Vector): string {
  const terms = direction.flatMap((factor, axis) => {
    const size = Math.abs(factor).toFixed(2);
    if (size === '0.00') return [];
    return [`${factor < 0 ? '−' : '+'} ${size === '1.00' ? '' : `${size} `}${'xyz'[axis]}`];
  });
  return terms.join(' ').replace(/^\+ /, '').replace(/^− /, '−');
}
