import type { Histogram } from '../histogram/histogram.ts';

/** A finished fit, with all that a plot of it needs. */
export interface Fit {
  readonly kind: 'fit';
  /** What was fitted, for a legend: "Gaussian", or the user's formula. */
  readonly model: string;
  /** The points that took part, with their errors (all 0 where the data came without). */
  readonly data: {
    readonly x: Float64Array;
    readonly y: Float64Array;
    readonly errors: Float64Array;
  };
  /** The whole histogram, if the points came from one. */
  readonly histogram?: Histogram;
  /** The fitted function, finely sampled over the range of the points. */
  readonly curve: { readonly x: Float64Array; readonly y: Float64Array };
  readonly names: readonly string[];
  readonly parameters: Float64Array;
  /** One standard deviation of each parameter; 0 for a fixed one. */
  readonly errors: Float64Array;
  /** A square matrix over the parameters, row after row. */
  readonly covariance: Float64Array;
  /** For a likelihood fit, the likelihood-ratio χ². */
  readonly chi2: number;
  readonly ndf: number;
  /** The fit converged to a minimum that determines every free parameter. */
  readonly ok: boolean;
  /** Why it is not `ok`. If it could not even start, its numbers are NaN and its curve is empty. */
  readonly failure?: string;
}
