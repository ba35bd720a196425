import { checkLimit } from '../limits.ts';
import { matrix, type Matrix } from '../matrix.ts';
import { addHistograms, fillHistogram } from './fill.ts';
import type { Histogram } from './histogram.ts';
import { binOf } from './range.ts';

export interface Histogram2d {
  readonly kind: 'histogram2d';
  /** The projections, which also give the axes. They count entries outside the other axis too. */
  readonly x: Histogram;
  readonly y: Histogram;
  /** Sums of weights and of their squares, with the x bin as the first index. */
  readonly contents: Matrix;
  readonly variances: Matrix;
  /** The weight that fell outside either range. */
  readonly outside: number;
}

/** An empty histogram on the axes of two empty ones whose ranges are set. */
export function bookHistogram2d(x: Histogram, y: Histogram): Histogram2d {
  const shape = [x.contents.length, y.contents.length];
  checkLimit('bins in a histogram', shape[0] * shape[1]);
  const zeros = matrix(shape);
  return { kind: 'histogram2d', x, y, contents: zeros, variances: zeros, outside: 0 };
}

export function fillHistogram2d(
  histogram: Histogram2d,
  xs: Float64Array,
  ys: Float64Array,
  weights: Float64Array,
): Histogram2d {
  const { shape } = histogram.contents;
  const contents = histogram.contents.data.slice();
  const variances = histogram.variances.data.slice();
  let { outside } = histogram;
  weights.forEach((weight, entry) => {
    const i = binOf(xs[entry], histogram.x, shape[0]);
    const j = binOf(ys[entry], histogram.y, shape[1]);
    if (i < 0 || j < 0 || i >= shape[0] || j >= shape[1]) outside += weight;
    else {
      contents[i + shape[0] * j] += weight;
      variances[i + shape[0] * j] += weight * weight;
    }
  });
  return {
    kind: 'histogram2d',
    x: fillHistogram(histogram.x, { values: xs, weights }),
    y: fillHistogram(histogram.y, { values: ys, weights }),
    contents: matrix(shape, contents),
    variances: matrix(shape, variances),
    outside,
  };
}

export function addHistograms2d(histograms: readonly Histogram2d[]): Histogram2d {
  return histograms.reduce((left, right) => ({
    kind: 'histogram2d',
    x: addHistograms([left.x, right.x]),
    y: addHistograms([left.y, right.y]),
    contents: added(left.contents, right.contents),
    variances: added(left.variances, right.variances),
    outside: left.outside + right.outside,
  }));
}

function added(left: Matrix, right: Matrix): Matrix {
  const sums = left.data.map((value, bin) => value + right.data[bin]);
  return matrix(left.shape, sums);
}
