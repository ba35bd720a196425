import { isRangeSet, type Histogram } from './histogram.ts';
import { meanAndRms } from './moments.ts';

/** A histogram as `--json` prints it. While its automatic range is not set, it has no contents. */
export function printedHistogram(histogram: Histogram): Record<string, unknown> {
  const { min, max, contents, variances, underflow, overflow, entries, integer } = histogram;
  const summary = { bins: contents.length, entries, ...meanAndRms(histogram.moments) };
  if (!isRangeSet(histogram)) return { ...summary, integer };
  const errors = Array.from(variances, Math.sqrt);
  return { min, max, contents: Array.from(contents), errors, underflow, overflow, ...summary };
}
