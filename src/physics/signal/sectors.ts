import type { Chamber } from '../drift/chamber.ts';
import type { Lines } from '../drift/lines.ts';
import { probeOf } from '../field/field.ts';
import { newWireSite } from '../field/probe.ts';
import type { AvalancheSite } from './pulse-shape.ts';

/** The avalanches, or shares of them, that have one pulse shape. */
export interface Sector {
  readonly key: string;
  readonly site: AvalancheSite;
  /** Arrival times, in µs. */
  readonly times: number[];
  /** The number of ion pairs of each. */
  readonly pairs: number[];
}

/** Pulse shapes are computed at this many angles around a wire, */
const ANGLES = 36;
/** and, where the read-out varies with z, at this many places over the distance to it. */
const LAYERS_PER_GAP = 10;

/** An electron that starts inside a wire has its status, but has not come through the gas. */
export function reachesWire({ status, start, end }: Lines, index: number): boolean {
  return status[index] > 0 && end.t[index] > start.t[index];
}

/** Shares each avalanche among the nearest angles and layers, in proportion to its nearness. */
export function sectorsOf(lines: Lines, gains: Float64Array): Sector[] {
  const { end, chamber } = lines;
  const probe = probeOf(chamber.field);
  const wire = newWireSite();
  const pitch = layerPitch(chamber);
  const sectors = new Map<string, Sector>();
  const nearby = new Map<number, Sector>();
  let [wireX, wireY] = [NaN, NaN];

  function add(turn: number, layer: number, time: number, pairs: number): void {
    if (pairs === 0) return;
    const index = (turn + ANGLES) % ANGLES;
    let sector = nearby.get(index + ANGLES * layer);
    if (!sector) {
      const key = `${wire.x} ${wire.y} ${index} ${layer}`;
      const angle = (2 * Math.PI * (index > ANGLES / 2 ? index - ANGLES : index)) / ANGLES;
      const site = { wire: { ...wire }, angle, z: layer === 0 ? 0 : layer * pitch };
      sector = sectors.get(key) ?? { key, site, times: [], pairs: [] };
      sectors.set(key, sector);
      nearby.set(index + ANGLES * layer, sector);
    }
    sector.times.push(time);
    sector.pairs.push(pairs);
  }

  for (let i = 0; i < gains.length; i++) {
    if (!reachesWire(lines, i) || !probe.nearestWire(end.x[i], end.y[i], wire)) continue;
    if (wire.x !== wireX || wire.y !== wireY) nearby.clear();
    [wireX, wireY] = [wire.x, wire.y];
    const turns = (Math.atan2(end.y[i] - wire.y, end.x[i] - wire.x) * ANGLES) / (2 * Math.PI);
    const layers = end.z[i] / pitch;
    for (let layer = Math.floor(layers); layer < layers + 1; layer++) {
      for (let turn = Math.floor(turns); turn < turns + 1; turn++) {
        const share = (1 - Math.abs(turns - turn)) * (1 - Math.abs(layers - layer));
        add(turn, layer, end.t[i], share * gains[i]);
      }
    }
  }
  return [...sectors.values()];
}

/** The spacing in z of the pulse shapes; infinite unless the cell has pads or strips across z. */
function layerPitch({ field }: Chamber): number {
  if (field.variant !== 'analytic') return Infinity;
  const { planes, wires } = field.cell;
  let gap = Infinity;
  for (const { axis, at, strips, pads } of planes) {
    if (pads.length === 0 && strips.every(({ along }) => along === 'z')) continue;
    for (const { x, y } of wires) {
      const r = Math.hypot(x, y);
      const across = r * Math.sin(Math.atan2(y, x) - (at * Math.PI) / 180);
      gap = Math.min(gap, Math.abs({ x: x - at, y: y - at, r: r - at, phi: across }[axis]));
    }
  }
  return gap / LAYERS_PER_GAP;
}
