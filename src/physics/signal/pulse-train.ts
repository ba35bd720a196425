import { cubic, type ChargeCurve } from './charge-curve.ts';
import type { Sector } from './sectors.ts';
import type { TimeWindow } from './signals.ts';

/*
 * The ion tails of many avalanches are summed by one convolution. Each arrival is spread over the
 * four nearest bin edges with the weights of cubic interpolation, which is accurate wherever the
 * tail is smooth; in the first bins after an arrival, where it is not, the error is put right.
 */

/** Beyond this many bins the interpolation errs by under 2e-5 of the charge of an avalanche. */
const NEAR_BINS = 6;
/** A tail at whole numbers of bins, from −2 on. */
const onEdges = new Float64Array(NEAR_BINS + 4);

/** A time in bins from the lower edge of the first. */
function placeOf(time: number, { start, step }: TimeWindow): number {
  return (time - start) / step + 0.5;
}

/** Writes the pairs that arrive at each bin edge. Those before the second bin are left to `addNearTails`. */
export function spreadArrivals(
  spread: Float64Array,
  { times, pairs }: Sector,
  window: TimeWindow,
): void {
  spread.fill(0);
  for (let n = 0; n < times.length; n++) {
    const place = placeOf(times[n], window);
    if (place < 1 || place >= window.samples) continue;
    const i = Math.floor(place);
    const f = place - i;
    const inner = (pairs[n] * (f + 1) * (f - 2)) / 2;
    const outer = (pairs[n] * f * (f - 1)) / 6;
    spread[i - 1] -= outer * (f - 2);
    spread[i] += inner * (f - 1);
    if (i + 1 < spread.length) spread[i + 1] -= inner * f;
    if (i + 2 < spread.length) spread[i + 2] += outer * (f + 1);
  }
}

/** Adds to each bin the part of the ions' charge that the convolution of `spreadArrivals` misses. */
export function addNearTails(
  charges: Float64Array,
  { times, pairs }: Sector,
  window: TimeWindow,
  tail: ChargeCurve,
): void {
  const { step, samples } = window;
  for (let k = 0; k < onEdges.length; k++) onEdges[k] = tail.at((k - 2) * step);
  for (let n = 0; n < times.length; n++) {
    const place = placeOf(times[n], window);
    if (place < 1) {
      for (let k = 0; k < samples; k++) {
        charges[k] += pairs[n] * (tail.at((k + 1 - place) * step) - tail.at((k - place) * step));
      }
    } else if (place < samples) {
      const i = Math.floor(place);
      const f = place - i;
      for (let k = 0; k <= NEAR_BINS && i + k <= samples; k++) {
        const missed = pairs[n] * (tail.at((k - f) * step) - cubic(onEdges, k, 1 - f));
        charges[i + k - 1] += missed;
        if (i + k < samples) charges[i + k] -= missed;
      }
    }
  }
}

/** Adds the charge of the electrons, which comes in the last instants before each arrival. */
export function addElectronPulses(
  charges: Float64Array,
  { times, pairs }: Sector,
  window: TimeWindow,
  toCome: ChargeCurve,
): void {
  const { step, samples } = window;
  for (let n = 0; n < times.length; n++) {
    const place = placeOf(times[n], window);
    const first = Math.max(0, Math.ceil(place - toCome.duration / step) - 1);
    let before = toCome.at((place - first) * step);
    for (let k = first; k < place && k < samples; k++) {
      const after = toCome.at((place - k - 1) * step);
      charges[k] += pairs[n] * (before - after);
      before = after;
    }
  }
}

/** The first bin that an arrival of this sector can reach. */
export function firstBin({ times }: Sector, window: TimeWindow): number {
  const earliest = times.reduce((a, b) => Math.min(a, b));
  return Math.max(0, Math.floor(placeOf(earliest, window)));
}
