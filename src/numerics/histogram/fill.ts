import { InputError } from '../errors.ts';
import { isRangeSet, type Entries, type Histogram } from './histogram.ts';
import { addMoments, NO_MOMENTS, withEntries } from './moments.ts';
import { automaticRange, binOf, entriesToSetRange } from './range.ts';

/** Beyond this many entries (64 MB) a histogram whose automatic range is set lets go of them. */
const MAX_HELD_ENTRIES = 4_000_000;

/** The histogram after further entries, which must be finite. */
export function fillHistogram(histogram: Histogram, entries: Entries): Histogram {
  const { held: heldBefore, ...rest } = histogram;
  const counted = {
    ...rest,
    entries: histogram.entries + entries.values.length,
    moments: withEntries(histogram.moments, entries.values, entries.weights),
  };
  if (!heldBefore) return intoBins(counted, entries);

  const held = joinEntries([heldBefore, entries]);
  if (isRangeSet(histogram)) return holding(intoBins(counted, entries), held);
  if (held.values.length < entriesToSetRange(histogram.contents.length)) {
    return { ...counted, held };
  }
  return holding(setRange(counted, held), held);
}

/** The histogram with a range, chosen now if too few entries have come to set an automatic one. */
export function settleHistogram(histogram: Histogram): Histogram {
  if (isRangeSet(histogram) || !histogram.held) return histogram;
  return setRange(histogram, histogram.held);
}

/**
 * What filling one histogram with the entries of all, in this order, would give. With automatic
 * ranges that holds to the bit, however the list is grouped.
 */
export function addHistograms(histograms: readonly Histogram[]): Histogram {
  const [first, ...others] = histograms;
  const held = others.flatMap((histogram) => histogram.held ?? []);
  if (held.length === others.length) return fillHistogram(first, joinEntries(held));
  return others.reduce(addPair, first);
}

function addPair(left: Histogram, right: Histogram): Histogram {
  if (right.held) return fillHistogram(left, right.held);
  if (left.held && !haveSameBins(left, right)) return fillHistogram(right, left.held);
  requireSameBins(left, right);
  return {
    kind: 'histogram',
    min: left.min,
    max: left.max,
    contents: left.contents.map((content, bin) => content + right.contents[bin]),
    variances: left.variances.map((variance, bin) => variance + right.variances[bin]),
    underflow: left.underflow + right.underflow,
    overflow: left.overflow + right.overflow,
    entries: left.entries + right.entries,
    moments: addMoments(left.moments, right.moments),
    integer: left.integer,
  };
}

function haveSameBins(left: Histogram, right: Histogram): boolean {
  const mismatch = Math.abs(left.min - right.min) + Math.abs(left.max - right.max);
  return left.contents.length === right.contents.length && mismatch <= 1e-9 * (left.max - left.min);
}

export function requireSameBins(left: Histogram, right: Histogram): void {
  if (haveSameBins(left, right)) return;
  const [one, other] = [left, right].map(
    ({ contents, min, max }) => `${contents.length} bins from ${min} to ${max}`,
  );
  throw new InputError(`one histogram has ${one}, another ${other}; book them with the same range`);
}

function holding(histogram: Histogram, held: Entries): Histogram {
  return held.values.length > MAX_HELD_ENTRIES ? histogram : { ...histogram, held };
}

function setRange(histogram: Histogram, held: Entries): Histogram {
  const bins = histogram.contents.length;
  const early = held.values.subarray(0, entriesToSetRange(bins));
  const moments = withEntries(NO_MOMENTS, early, held.weights);
  const range = automaticRange(moments, bins, histogram.integer);
  if (!isRangeSet(range)) {
    throw new InputError('the entries are too large or too close together for an automatic range');
  }
  return intoBins({ ...histogram, ...range }, held);
}

function intoBins(histogram: Histogram, { values, weights }: Entries): Histogram {
  const contents = histogram.contents.slice();
  const variances = histogram.variances.slice();
  let { underflow, overflow } = histogram;
  for (let i = 0; i < values.length; i++) {
    const bin = binOf(values[i], histogram, contents.length);
    const weight = weights[i];
    if (bin < 0) underflow += weight;
    else if (bin >= contents.length) overflow += weight;
    else {
      contents[bin] += weight;
      variances[bin] += weight * weight;
    }
  }
  return { ...histogram, contents, variances, underflow, overflow };
}

function joinEntries(parts: readonly Entries[]): Entries {
  const length = parts.reduce((total, part) => total + part.values.length, 0);
  const joined = { values: new Float64Array(length), weights: new Float64Array(length) };
  let start = 0;
  for (const { values, weights } of parts) {
    joined.values.set(values, start);
    joined.weights.set(weights, start);
    start += values.length;
  }
  return joined;
}
