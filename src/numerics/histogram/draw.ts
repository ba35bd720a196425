import { InputError } from '../errors.ts';
import { memoByIdentity } from '../memo.ts';
import type { Random } from '../random.ts';
import { settleHistogram } from './fill.ts';
import { binWidth, type Histogram } from './histogram.ts';

/** Draws from the distribution that a histogram shows, evenly within each bin. */
export const samplerOf = memoByIdentity((given: Histogram): ((random: Random) => number) => {
  const histogram = settleHistogram(given);
  let total = 0;
  const cumulative = histogram.contents.map((content) => (total += content));
  if (!(total > 0) || histogram.contents.some((content) => content < 0)) {
    throw new InputError('a histogram to draw from needs contents, and no negative ones');
  }
  return (random) => {
    const target = total * random.uniform();
    let [low, high] = [0, cumulative.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (cumulative[middle] < target) low = middle + 1;
      else high = middle;
    }
    return histogram.min + (low + random.uniform()) * binWidth(histogram);
  };
});
