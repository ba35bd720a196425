import { boundsOf } from './bounds.ts';
import type { Cell } from './cell.ts';
import { wiresNearOrigin, type WireCopy } from './copies.ts';
import { Quadtree, type Square } from './quadtree.ts';

/** The wires that matter to the points of one box. */
interface Neighbours {
  /** Those that may be the nearest. */
  readonly candidates: readonly WireCopy[];
  /** Those that reach into the box. */
  readonly touching: readonly WireCopy[];
  /** From the box's centre to the nearest surface. */
  readonly distance: number;
}

const FEW = 3;

/** Finds the wire nearest to a point, in a time that does not grow with the number of wires. */
export class WireFinder {
  private readonly periodX: number;
  private readonly periodY: number;
  private readonly all: Neighbours;
  private readonly tree: Quadtree<Neighbours>;

  constructor(cell: Cell) {
    this.periodX = cell.period.x ?? 0;
    this.periodY = cell.period.y ?? 0;
    const copies = wiresNearOrigin(cell);
    this.all = { candidates: copies, touching: [], distance: Infinity };
    const { xmin, ymin, xmax, ymax } = boundsOf(cell);
    const reach = 16 * Math.max(-xmin, -ymin, xmax, ymax, this.periodX, this.periodY);
    this.tree = new Quadtree(0, 0, reach, {
      derive: (square, parent) => neighboursOf(square, parent?.content.candidates ?? copies),
      // Around a point equally far from many wires, no box is small enough to tell them apart.
      isFinal: ({ candidates, distance }, { half }) =>
        candidates.length <= FEW || half < Math.abs(distance) / 16,
    });
  }

  /** The whole periods to take from x so that it comes near the origin, as `nearest` needs. */
  shiftX(x: number): number {
    return this.periodX > 0 ? this.periodX * Math.floor(x / this.periodX + 0.5) : 0;
  }

  shiftY(y: number): number {
    return this.periodY > 0 ? this.periodY * Math.floor(y / this.periodY + 0.5) : 0;
  }

  /** The wire whose surface is nearest to a shifted point. */
  nearest(x: number, y: number): WireCopy | undefined {
    const { candidates } = this.tree.leafAt(x, y)?.content ?? this.all;
    return candidates.length === 1 ? candidates[0] : nearestOf(candidates, x, y);
  }

  /** Whether a point, shifted or not, is inside a wire. */
  covers(x: number, y: number): boolean {
    const u = x - this.shiftX(x);
    const v = y - this.shiftY(y);
    const { touching } = this.tree.leafAt(u, v)?.content ?? this.all;
    for (let i = 0; i < touching.length; i++) {
      const wire = touching[i];
      if ((u - wire.x) ** 2 + (v - wire.y) ** 2 < wire.radius ** 2) return true;
    }
    return false;
  }
}

function gapTo(wire: WireCopy, x: number, y: number): number {
  return Math.sqrt((x - wire.x) ** 2 + (y - wire.y) ** 2) - wire.radius;
}

function nearestOf(wires: readonly WireCopy[], x: number, y: number): WireCopy | undefined {
  let nearest: WireCopy | undefined;
  let least = Infinity;
  for (let i = 0; i < wires.length; i++) {
    const gap = gapTo(wires[i], x, y);
    if (gap < least) {
      least = gap;
      nearest = wires[i];
    }
  }
  return nearest;
}

function neighboursOf(square: Square, wires: readonly WireCopy[]): Neighbours {
  const { x, y, half } = square;
  const nearest = nearestOf(wires, x, y);
  if (!nearest) return { candidates: [], touching: [], distance: Infinity };
  const candidates = wires.filter((wire) => !isFurther(wire, nearest, square));
  const touching = candidates.filter((wire) => gapTo(wire, x, y) <= 1.5 * half);
  return { candidates, touching, distance: gapTo(nearest, x, y) };
}

/**
 * Whether the surface of `a` is further than that of `b` from all of a square. The difference of
 * the squared distances to their centres is linear in the point, so it is least at a corner.
 */
function isFurther(a: WireCopy, b: WireCopy, { x, y, half }: Square): boolean {
  const toA = Math.sqrt((a.x - x) ** 2 + (a.y - y) ** 2);
  const toB = Math.sqrt((b.x - x) ** 2 + (b.y - y) ** 2);
  const least = toA ** 2 - toB ** 2 - 2 * half * (Math.abs(a.x - b.x) + Math.abs(a.y - b.y));
  return least > Math.max(0, a.radius - b.radius) * (toA + toB + 3 * half);
}
