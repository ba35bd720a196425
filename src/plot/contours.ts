import { contours } from 'd3-contour';
import type { Grid } from './grid.ts';
import { formatNumber } from './lettering.ts';
import type { LinesLayer, Series, TextLayer } from './plot.ts';
import { extent } from './ranges.ts';
import { multiples, roundStep } from './ticks.ts';

/** About `count` round values strictly between the least and the greatest of `z`. */
export function contourLevels(z: Series, count: number, log = false): number[] {
  const [min, max] = extent([z], log);
  if (!(max - min > 1e-12 * Math.abs(max))) return [];
  const [low, high] = log ? [Math.log10(min), Math.log10(max)] : [min, max];
  const steps = multiples(roundStep(high - low, count), low, high);
  const margin = 1e-9 * (high - low);
  return steps.filter((u) => u > low + margin && u < high - margin).map((u) => (log ? 10 ** u : u));
}

/**
 * Where a contour crosses the edge between two points of the grid. d3 names the edge by its middle,
 * in coordinates in which point i lies at i + 1/2. It also closes contours along the border and
 * round points without a value: those edges give NaN, which opens them again.
 */
function crossing({ x, y, z }: Grid, level: number, [u, v]: number[]): [number, number] {
  const [i0, i1] = [Math.floor(u - 0.5), Math.ceil(u - 0.5)];
  const [j0, j1] = [Math.floor(v - 0.5), Math.ceil(v - 0.5)];
  if (i0 < 0 || j0 < 0 || i1 >= x.length || j1 >= y.length) return [NaN, NaN];
  const [from, to] = [z[i0 + j0 * x.length], z[i1 + j1 * x.length]];
  const fraction = (level - from) / (to - from);
  return [x[i0] + fraction * (x[i1] - x[i0]), y[j0] + fraction * (y[j1] - y[j0])];
}

/** The lines on which a grid has a value, by marching squares. */
export function contourAt(grid: Grid, level: number): LinesLayer {
  const marcher = contours().size([grid.x.length, grid.y.length]).smooth(false);
  const x: number[] = [];
  const y: number[] = [];
  const add = ([across, up]: [number, number]): void => {
    if (Number.isNaN(across) && Number.isNaN(x.at(-1) ?? NaN)) return;
    x.push(across);
    y.push(up);
  };
  for (const ring of marcher.contour(grid.z as number[], level).coordinates.flat()) {
    for (const edge of ring) add(crossing(grid, level, edge));
    add([NaN, NaN]);
  }
  const style = { width: 1.2 };
  return { type: 'lines', x: Float64Array.from(x), y: Float64Array.from(y), z: level, style };
}

/** The first and the last index of the longest polyline. */
function longestRun({ x }: LinesLayer): [number, number] {
  let longest: [number, number] = [0, -1];
  let start = 0;
  x.forEach((value, i) => {
    if (!Number.isNaN(value)) return;
    if (i - 1 - start > longest[1] - longest[0]) longest = [start, i - 1];
    start = i + 1;
  });
  return longest;
}

/** Each contour's level, written on it. Successive labels are staggered by the golden ratio. */
export function contourLabels(lines: readonly LinesLayer[]): TextLayer {
  const spots = lines.flatMap((line, n) => {
    const [first, last] = longestRun(line);
    if (last < first) return [];
    const i = first + Math.round((last - first) * (0.2 + 0.6 * ((0.5 + 0.618 * n) % 1)));
    return [{ x: line.x[i], y: line.y[i], text: formatNumber(line.z ?? NaN) }];
  });
  return {
    type: 'text',
    x: spots.map(({ x }) => x),
    y: spots.map(({ y }) => y),
    texts: spots.map(({ text }) => text),
    style: { size: 11, horizontal: 'centre', backed: true },
  };
}
