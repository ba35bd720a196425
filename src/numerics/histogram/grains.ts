import { quantileOf } from '../statistics.ts';
import type { Entries, Grains, Histogram } from './histogram.ts';
import { addMoments, NO_MOMENTS, withEntries } from './moments.ts';

/** Entries as grains of no width, yet to be merged. */
export function grainsOf({ values, weights }: Entries): Grains {
  const variances = weights.map((weight) => weight * weight);
  const moments = withEntries(NO_MOMENTS, values, weights);
  return { values, weights, variances, step: 0, entries: values.length, moments };
}

/** Where an automatic range has its edges, apart from whole multiples of its bin width. */
function originOf({ integer }: Histogram): number {
  return integer ? -0.5 : 0;
}

/** A power of ten, some ten to a hundred times below any bin width that such entries will choose. */
export function stepFor({ min, max, contents }: Histogram, { values }: Entries): number {
  const sorted = values.slice(0, 1000).sort();
  const spread = quantileOf(sorted, 0.75) - quantileOf(sorted, 0.25) || (max - min) / 100;
  return 10 ** Math.floor(Math.log10(spread / (2 * Math.max(100, contents.length))));
}

/** Sums up the grains that share a cell of the grid. */
export function mergeGrains(histogram: Histogram, parts: readonly Grains[], least: number): Grains {
  const step = Math.max(least, ...parts.map((part) => part.step));
  const origin = originOf(histogram);
  const cells = new Map<number, { weight: number; variance: number }>();
  for (const { values, weights, variances } of parts) {
    for (let i = 0; i < values.length; i++) {
      // Like a bin, a cell includes a lower edge that rounding has moved.
      const index = Math.floor((values[i] - origin) / step + 1e-9);
      let cell = cells.get(index);
      if (!cell) cells.set(index, (cell = { weight: 0, variance: 0 }));
      cell.weight += weights[i];
      cell.variance += variances[i];
    }
  }
  return {
    values: Float64Array.from(cells.keys(), (index) => origin + (index + 0.5) * step),
    weights: Float64Array.from(cells.values(), (cell) => cell.weight),
    variances: Float64Array.from(cells.values(), (cell) => cell.variance),
    step,
    entries: parts.reduce((sum, part) => sum + part.entries, 0),
    moments: parts.map((part) => part.moments).reduce(addMoments),
  };
}

/** Whether every bin edge of the histogram is an edge of the grid, so that no grain straddles one. */
export function fitsBins({ step, values }: Grains, { min, max, contents }: Histogram): boolean {
  const isWhole = (length: number): boolean =>
    Math.abs(length / step - Math.round(length / step)) < 1e-3;
  const width = (max - min) / contents.length;
  return width > step / 2 && isWhole(width) && isWhole(min - values[0] - step / 2);
}
