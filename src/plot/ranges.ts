import type { Axis, Layer, Panel, Series } from './plot.ts';
import type { Range } from './scale.ts';

export interface Ranges {
  readonly x: Range;
  readonly y: Range;
  readonly z: Range;
}

function shifted(values: Series, by: Series, sign: number): Float64Array {
  return Float64Array.from(values, (value, i) => value + sign * by[i]);
}

/** The coordinates that an axis must span for a layer to be seen whole. */
function reach(layer: Layer, axis: 'x' | 'y' | 'z'): Series[] {
  if (axis === 'z') {
    const z = ('z' in layer ? layer.z : undefined) ?? [];
    return [typeof z === 'number' ? [z] : z];
  }
  const values = layer[axis];
  if (layer.type === 'circles') return [-1, 1].map((sign) => shifted(values, layer.radius, sign));
  if (layer.type === 'errors') {
    const [down, up] = axis === 'x' ? [layer.left, layer.right] : [layer.below, layer.above];
    return [values, shifted(values, down, -1), shifted(values, up, 1)];
  }
  if (layer.type === 'band' && axis === 'y') return [values, layer.y2];
  if (layer.type === 'bars' && axis === 'y') return [values, [0]];
  return [values];
}

/** The least and greatest finite value, or positive one if `log`; (∞, −∞) if there is none. */
export function extent(series: readonly Series[], log = false): [number, number] {
  let [min, max] = [Infinity, -Infinity];
  for (const values of series) {
    for (const value of values) {
      if (!Number.isFinite(value) || (log && value <= 0)) continue;
      if (value < min) min = value;
      if (value > max) max = value;
    }
  }
  return [min, max];
}

/** Far enough from the limits of a double that margins and ratios neither overflow nor vanish. */
const VAST = 1e150;

function tamed(value: number, log: boolean): number {
  if (log) return Math.min(Math.max(value, 1 / VAST), VAST);
  return Math.abs(value) < 1 / VAST ? 0 : Math.min(Math.max(value, -VAST), VAST);
}

function isPoint(from: number, to: number): boolean {
  return Math.abs(to - from) <= 1e-12 * Math.abs(to);
}

/** The range of an axis: its own limits, or else those of the data with a margin. */
export function rangeOf(axis: Axis, series: readonly Series[], margin: number): Range {
  const log = axis.log ?? false;
  const [forward, back] = log ? [Math.log10, (u: number) => 10 ** u] : [Number, Number];
  const usable = (limit?: number): number | undefined =>
    limit !== undefined && Number.isFinite(forward(limit)) ? tamed(limit, log) : undefined;
  const [min, max] = [usable(axis.min), usable(axis.max)];
  if (min !== undefined && max !== undefined && !isPoint(min, max)) return { min, max, log };

  const [least, greatest] = extent(series, log);
  let [low, high] =
    least <= greatest ? [least, greatest].map((end) => forward(tamed(end, log))) : [0, 1];
  if (min !== undefined) [low, high] = [forward(min), Math.max(high, forward(min))];
  if (max !== undefined) [low, high] = [Math.min(low, forward(max)), forward(max)];
  if (isPoint(back(low), back(high))) {
    const half = log ? 0.5 : Math.abs(high) / 10 || 1;
    return { min: back(low - half), max: back(high + half), log };
  }
  const room = margin * (high - low);
  const startsAtZero = !log && low === 0;
  return { min: min ?? back(startsAtZero ? 0 : low - room), max: max ?? back(high + room), log };
}

/** Histograms and heat maps reach the frame; points keep clear of it. */
function marginOf(panel: Panel, axis: 'x' | 'y'): number {
  const fills = (layer: Layer): boolean =>
    layer.type === 'heat-map' || (layer.type === 'bars' && axis === 'x');
  if (panel.layers.some(fills)) return 0;
  const onlyCurves = panel.layers.every(({ type }) => ['lines', 'band', 'rules'].includes(type));
  return axis === 'x' && onlyCurves && !panel.equalScales ? 0 : 0.06;
}

export function rangesOf(panel: Panel): Ranges {
  const along = (axis: 'x' | 'y' | 'z', margin: number): Range => {
    const series = panel.layers.flatMap((layer) => reach(layer, axis));
    return rangeOf(panel[axis] ?? {}, series, margin);
  };
  return {
    x: along('x', marginOf(panel, 'x')),
    y: along('y', marginOf(panel, 'y')),
    z: along('z', 0),
  };
}
