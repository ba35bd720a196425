import type { Matrix } from '../../numerics/matrix.ts';
import type { Vector } from '../../physics/field/probe.ts';
import type { Port } from '../../runtime/port.ts';
import { port } from '../ports.ts';

export function curveOutput(unit: string): Port<Matrix> {
  return port.matrix({
    unit,
    gaps: true,
    help: 'All curves, with a NaN between one and the next.',
  });
}

/** Curves as three columns, with a NaN between one and the next. */
export function joinCurves(
  curves: readonly (readonly Vector[])[],
): Record<keyof Vector, Float64Array> {
  const column = (axis: keyof Vector): Float64Array =>
    Float64Array.from(
      curves.flatMap((points) => [NaN, ...points.map((point) => point[axis])]),
    ).slice(1);
  return { x: column('x'), y: column('y'), z: column('z') };
}
