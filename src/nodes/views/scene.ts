import type { Bounds } from '../../physics/cell/cell.ts';
import type { Box, Panel, Projection, Series, Vector } from '../../plot/plot.ts';
import { directionLabel, dot, FROM_ABOVE, normalOf } from '../../plot/projection.ts';
import { extent } from '../../plot/ranges.ts';

/** A region of space as it is seen on the page. */
export interface Scene {
  readonly bounds: Bounds;
  readonly projection: Projection;
  /** What the frame shows, along the projection's axes. */
  readonly box: Box;
  /** Where a slice through a field lies, along the line of sight. */
  readonly depth: number;
}

export function isFromAbove({ right, up }: Projection): boolean {
  return right[0] === 1 && up[1] === 1;
}

/** The box with a margin all round, and no more slender than 1 to 3. */
export function padded({ xmin, ymin, xmax, ymax }: Box, fraction: number): Box {
  const [width, height] = [xmax - xmin, ymax - ymin];
  const size = Math.max(width, height) || 1;
  const [dx, dy] = [width, height].map((side) => Math.max(fraction * size, (size / 3 - side) / 2));
  return { xmin: xmin - dx, ymin: ymin - dy, xmax: xmax + dx, ymax: ymax + dy };
}

export function boxAround(xs: readonly Series[], ys: readonly Series[]): Box {
  const [[xmin, xmax], [ymin, ymax]] = [extent(xs), extent(ys)];
  return { xmin, ymin, xmax, ymax };
}

/** Wires are far longer than a cell is wide, so a picture shows only a piece of them. */
function shortened(bounds: Bounds): Bounds {
  const size = Math.max(bounds.xmax - bounds.xmin, bounds.ymax - bounds.ymin);
  if (bounds.zmax - bounds.zmin < 10 * size) return bounds;
  const middle = (bounds.zmin + bounds.zmax) / 2;
  return { ...bounds, zmin: middle - size / 2, zmax: middle + size / 2 };
}

/** The whole of a region, sliced through its point nearest to the origin. */
export function sceneOf(region: Bounds, projection: Projection = FROM_ABOVE): Scene {
  const bounds = shortened(region);
  const { xmin, ymin, zmin, xmax, ymax, zmax } = bounds;
  const corners = [xmin, xmax].flatMap((x) =>
    [ymin, ymax].flatMap((y) => [zmin, zmax].map((z): Vector => [x, y, z])),
  );
  const along = (axis: Vector): number[][] => [corners.map((corner) => dot(corner, axis))];
  const [far, near] = extent(along(normalOf(projection)));
  // A slice along a face of the region would flicker in and out of it.
  const inset = 1e-6 * (near - far);
  const depth = Math.min(Math.max(0, far + inset), near - inset);
  return {
    bounds,
    projection,
    depth,
    box: boxAround(along(projection.right), along(projection.up)),
  };
}

/** An empty frame to scale. */
export function frameOf({ projection, box }: Scene): Panel {
  return {
    x: { label: directionLabel(projection.right), unit: 'cm', min: box.xmin, max: box.xmax },
    y: { label: directionLabel(projection.up), unit: 'cm', min: box.ymin, max: box.ymax },
    equalScales: true,
    projection,
    layers: [],
  };
}
