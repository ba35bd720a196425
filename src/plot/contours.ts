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

// Edge 2p leads from point p of a grid to its neighbour along x, and edge 2p + 1 to that along y.

/**
 * Marching squares: for each edge by which a contour enters a cell, with the higher values on its
 * left, the edge by which it leaves. Cells with a corner that has no value are passed over.
 */
function passages({ x, y, z }: Grid, level: number): Map<number, number> {
  const exits = new Map<number, number>();
  const row = x.length;
  const above = (p: number): number => Number(z[p] >= level);
  for (let j = 0; j < y.length - 1; j++) {
    for (let p = j * row; p < (j + 1) * row - 1; p++) {
      const highs = above(p) + above(p + 1) + above(p + row) + above(p + row + 1);
      if (highs === 0 || highs === 4) continue;
      const corners = [z[p], z[p + 1], z[p + row + 1], z[p + row]];
      const mean = (corners[0] + corners[1] + corners[2] + corners[3]) / 4;
      if (!Number.isFinite(mean)) continue;
      const edges = [2 * p, 2 * (p + 1) + 1, 2 * (p + row), 2 * p + 1];
      const isHigh = (k: number): boolean => corners[k % 4] >= level;
      // At a saddle, the value in the middle decides which way the contour turns.
      const turn = mean >= level ? 1 : 3;
      for (let entry = 0; entry < 4; entry++) {
        if (!isHigh(entry) || isHigh(entry + 1)) continue;
        let exit = entry + turn;
        while (isHigh(exit) || !isHigh(exit + 1)) exit += turn;
        exits.set(edges[entry], edges[exit % 4]);
      }
    }
  }
  return exits;
}

/** The lines on which a grid has a value. */
export function contourAt(grid: Grid, level: number): LinesLayer {
  const row = grid.x.length;
  const [x, y]: number[][] = [[], []];
  const cross = (edge: number): void => {
    const [p, isUpright] = [edge >> 1, edge % 2 === 1];
    const [i, j] = [p % row, Math.floor(p / row)];
    const fraction = (level - grid.z[p]) / (grid.z[p + (isUpright ? row : 1)] - grid.z[p]);
    x.push(grid.x[i] + (isUpright ? 0 : fraction * (grid.x[i + 1] - grid.x[i])));
    y.push(grid.y[j] + (isUpright ? fraction * (grid.y[j + 1] - grid.y[j]) : 0));
  };
  const exits = passages(grid, level);
  const reached = new Set(exits.values());
  const looseEnds = [...exits.keys()].filter((edge) => !reached.has(edge));
  for (const start of [...looseEnds, ...exits.keys()]) {
    if (!exits.has(start)) continue;
    for (let edge: number | undefined = start; edge !== undefined;) {
      cross(edge);
      const next = exits.get(edge);
      exits.delete(edge);
      edge = next;
    }
    x.push(NaN);
    y.push(NaN);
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
