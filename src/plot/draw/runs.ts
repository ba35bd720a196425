import type { Series } from '../plot.ts';
import type { Frame } from './frame.ts';
import { px } from './shapes.ts';

const COLUMNS_A_PIXEL = 3;

/** Pixels by which a drawn line may miss a point. */
const SLACK = 0.1;

interface Pixels {
  readonly across: Float64Array;
  readonly down: Float64Array;
}

/**
 * The indices of the first, highest, lowest and last point in each narrow column. No others can be
 * seen, so a curve of a million points costs no more than its picture.
 */
function extremes({ across, down }: Pixels, start: number, end: number): number[] {
  const kept = [start];
  const keep = (i: number): unknown => i > kept[kept.length - 1] && kept.push(i);
  for (let first = start, last = start; first < end; first = ++last) {
    const column = Math.round(across[first] * COLUMNS_A_PIXEL);
    let top = first;
    let bottom = first;
    while (last + 1 < end && Math.round(across[last + 1] * COLUMNS_A_PIXEL) === column) {
      last++;
      if (down[last] < down[top]) top = last;
      if (down[last] > down[bottom]) bottom = last;
    }
    keep(first);
    keep(Math.min(top, bottom));
    keep(Math.max(top, bottom));
    keep(last);
  }
  return kept;
}

/** The points that remain once those that go straight on are dropped (Reumann and Witkam). */
function corners({ across, down }: Pixels, indices: readonly number[]): number[] {
  const kept = [indices[0]];
  for (let k = 1; k < indices.length; k++) {
    const from = kept[kept.length - 1];
    const dx = across[indices[k]] - across[from];
    const dy = down[indices[k]] - down[from];
    const slack = SLACK * Math.sqrt(dx * dx + dy * dy);
    while (k + 1 < indices.length) {
      const [here, next] = [indices[k], indices[k + 1]];
      const aside = dx * (down[next] - down[from]) - dy * (across[next] - across[from]);
      const ahead = dx * (across[next] - across[here]) + dy * (down[next] - down[here]);
      if (!(Math.abs(aside) < slack && ahead >= 0)) break;
      k++;
    }
    kept.push(indices[k]);
  }
  return kept;
}

function pathThrough(pixels: Pixels, start: number, end: number): string {
  const indices = corners(pixels, extremes(pixels, start, end));
  return `M${indices.map((i) => `${pixels.across[i]} ${pixels.down[i]}`).join('L')}`;
}

/** Path data for each run of points between those that are not finite. */
export function runsOf(xs: Series, ys: Series, { x, y }: Frame): string[] {
  const across = new Float64Array(xs.length);
  const down = new Float64Array(xs.length);
  const runs: string[] = [];
  let start = 0;
  for (let i = 0; i <= xs.length; i++) {
    if (Number.isFinite(xs[i]) && Number.isFinite(ys[i])) {
      across[i] = px(x.at(xs[i]));
      down[i] = px(y.at(ys[i]));
    } else {
      if (i > start) runs.push(pathThrough({ across, down }, start, i));
      start = i + 1;
    }
  }
  return runs;
}
