import { DEGREE, type Cell, type Wire } from './cell.ts';

/** A wire, or a periodic copy of it. */
export interface WireCopy {
  /** Position in the cell's list of wires, from 0. */
  readonly index: number;
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  readonly replica: boolean;
}

/** A rectangle in the plane of the cell, in cm. */
export interface Area {
  readonly xmin: number;
  readonly ymin: number;
  readonly xmax: number;
  readonly ymax: number;
}

/** The positions that a period in phi gives a wire, its own first. One on the axis has no other. */
export function turnsOf({ period }: Cell, wire: Wire): { x: number; y: number }[] {
  const { x, y } = wire;
  const onAxis = Math.hypot(x, y) < 1e-9 * wire.diameter;
  if (period.phi === undefined || onAxis) return [{ x, y }];
  const count = Math.round(360 / period.phi);
  return Array.from({ length: count }, (_, i) => {
    const angle = (i * 360 * DEGREE) / count;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return { x: x * cos - y * sin, y: x * sin + y * cos };
  });
}

/** The whole numbers of periods, `first` to `last`, that bring a position between min and max. */
export function stepsInto(
  position: number,
  period: number | undefined,
  min: number,
  max: number,
): { first: number; last: number } {
  if (!period) return { first: 0, last: position >= min && position <= max ? 0 : -1 };
  return {
    first: Math.ceil((min - position) / period),
    last: Math.floor((max - position) / period),
  };
}

/** The wires and periodic copies that reach into an area; no more than `most` of them. */
export function wiresIn(cell: Cell, area: Area, most = 1e6): WireCopy[] {
  const { x: periodX = 0, y: periodY = 0 } = cell.period;
  const copies: WireCopy[] = [];
  cell.wires.forEach((wire, index) => {
    const radius = wire.diameter / 2;
    turnsOf(cell, wire).forEach(({ x, y }, turn) => {
      const across = stepsInto(x, periodX, area.xmin - radius, area.xmax + radius);
      const up = stepsInto(y, periodY, area.ymin - radius, area.ymax + radius);
      const [columns, rows] = [across.last - across.first + 1, up.last - up.first + 1];
      for (let k = 0; k < columns * rows && copies.length < most; k++) {
        const i = across.first + (k % columns);
        const j = up.first + Math.floor(k / columns);
        const replica = turn !== 0 || i !== 0 || j !== 0;
        copies.push({ index, x: x + i * periodX, y: y + j * periodY, radius, replica });
      }
    });
  });
  return copies;
}

/** Every wire that can be the nearest to a point within half a period of the origin. */
export function wiresNearOrigin(cell: Cell): WireCopy[] {
  const { x = Infinity, y = Infinity } = cell.period;
  return wiresIn(cell, { xmin: -x, ymin: -y, xmax: x, ymax: y });
}

/** The wires and copies that would touch if they were `swelling` times as thick. */
export function* closePairs(cell: Cell, swelling: number): Generator<[WireCopy, WireCopy]> {
  // Along a slanted direction the wires of a row or a column lie far apart.
  const [cos, sin] = [Math.cos(1), Math.sin(1)];
  const shadows = wiresNearOrigin(cell)
    .map((copy) => {
      const middle = copy.x * cos + copy.y * sin;
      return { copy, from: middle - swelling * copy.radius, to: middle + swelling * copy.radius };
    })
    .sort((a, b) => a.from - b.from);

  for (const [i, { copy: a, to }] of shadows.entries()) {
    for (let j = i + 1; j < shadows.length && shadows[j].from <= to; j++) {
      const b = shadows[j].copy;
      if (Math.hypot(a.x - b.x, a.y - b.y) <= swelling * (a.radius + b.radius)) yield [a, b];
    }
  }
}
