import type { Vector } from '../probe.ts';

/** The image w = u + iv of a point z = x + iy, and the derivative dw/dz there. */
export interface Image {
  u: number;
  v: number;
  slopeRe: number;
  slopeIm: number;
}

/** A conformal map to a plane in which the walls are simple. It keeps potentials and charges. */
export type Chart = (x: number, y: number, out: Image) => void;

export function newImage(): Image {
  return { u: NaN, v: NaN, slopeRe: NaN, slopeIm: NaN };
}

/** The image of a point; a cell without a chart is its own image. */
export function imageOf(chart: Chart | undefined, x: number, y: number): Image {
  const image = { u: x, v: y, slopeRe: 1, slopeIm: 0 };
  chart?.(x, y, image);
  return image;
}

/** Turns a field in the image plane into the real one: Ex - iEy is multiplied by dw/dz. */
export function pullBack({ slopeRe, slopeIm }: Image, field: Vector): void {
  const { x, y } = field;
  field.x = x * slopeRe + y * slopeIm;
  field.y = y * slopeRe - x * slopeIm;
}

/** w = ln z. The origin has no image, so a point 10⁻⁸ of the cell's size away stands in for it. */
export function polarChart(size: number): Chart {
  const least = 1e-8 * size;
  return (pointX, y, out) => {
    const x = pointX * pointX + y * y < least * least ? least : pointX;
    const r2 = x * x + y * y;
    out.u = 0.5 * Math.log(r2);
    out.v = Math.atan2(y, x);
    out.slopeRe = x / r2;
    out.slopeIm = -y / r2;
  };
}
