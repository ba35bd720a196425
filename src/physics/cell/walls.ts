import { Status } from '../field/status.ts';
import type { Cell, Plane, Tube } from './cell.ts';
import { isClosed, spansOf, type Span } from './spans.ts';

/** One face of a plane or tube. */
export interface Wall {
  readonly status: number;
  readonly electrode: Plane | Tube;
  /** The distance from the wall, or a lower bound of it; negative behind the wall. */
  depth(x: number, y: number): number;
  /** The least t ≥ 0 at which (x, y) + t (dx, dy) passes from the gas into the wall, or Infinity. */
  crossing(x: number, y: number, dx: number, dy: number): number;
}

/** How a wall repeats: every `period`, with half of the solid between two copies behind it. */
interface Repeat {
  readonly period: number;
  readonly solid: number;
}

/** Measures a height from the copy of the wall that bounds the point's own copy of the gas. */
function folded(height: number, { period, solid }: Repeat): number {
  const lifted = height + solid;
  return Math.max(0, lifted - period * Math.floor(lifted / period)) - solid;
}

class FlatWall implements Wall {
  /** The normal (nx, ny) points into the gas, and n·(x, y) is `offset` on the wall. */
  constructor(
    readonly status: number,
    readonly electrode: Plane | Tube,
    private readonly nx: number,
    private readonly ny: number,
    private readonly offset: number,
    private readonly repeat?: Repeat,
  ) {}

  depth(x: number, y: number): number {
    const height = this.nx * x + this.ny * y - this.offset;
    return this.repeat ? folded(height, this.repeat) : height;
  }

  crossing(x: number, y: number, dx: number, dy: number): number {
    const approach = -(this.nx * dx + this.ny * dy);
    return approach > 0 ? this.depth(x, y) / approach : Infinity;
  }
}

class RoundWall implements Wall {
  /** `side` is 1 if the gas is outside the circle and -1 if it is inside. */
  constructor(
    readonly status: number,
    readonly electrode: Plane | Tube,
    private readonly radius: number,
    private readonly side: number,
  ) {}

  depth(x: number, y: number): number {
    return this.side * (Math.sqrt(x * x + y * y) - this.radius);
  }

  crossing(x: number, y: number, dx: number, dy: number): number {
    if (this.side > 0) return entryIntoCircle(x, y, dx, dy, this.radius);
    const speed2 = dx * dx + dy * dy;
    if (speed2 === 0) return Infinity;
    const outward = x * dx + y * dy;
    const room = Math.max(0, this.radius ** 2 - x * x - y * y);
    return (Math.sqrt(outward * outward + speed2 * room) - outward) / speed2;
  }
}

/** A half-plane of constant phi. */
class RadialWall implements Wall {
  /** `side` is 1 if the gas is at larger angles and -1 if it is at smaller ones. */
  constructor(
    readonly status: number,
    readonly electrode: Plane,
    private readonly phi: number,
    private readonly side: number,
    private readonly repeat: Repeat,
  ) {}

  private angleTo(x: number, y: number): number {
    return folded(this.side * (Math.atan2(y, x) - this.phi), this.repeat);
  }

  depth(x: number, y: number): number {
    const angle = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.angleTo(x, y)));
    return Math.sqrt(x * x + y * y) * Math.sin(angle);
  }

  crossing(x: number, y: number, dx: number, dy: number): number {
    const angle = this.angleTo(x, y);
    if (angle >= Math.PI) return Infinity;
    const phi = Math.atan2(y, x) - this.side * angle;
    const cos = Math.cos(phi);
    const sin = Math.sin(phi);
    const approach = this.side * (sin * dx - cos * dy);
    if (!(approach > 0)) return Infinity;
    const t = (Math.sqrt(x * x + y * y) * Math.sin(angle)) / approach;
    return cos * (x + t * dx) + sin * (y + t * dy) >= 0 ? t : Infinity;
  }
}

/** The least t ≥ 0 at which (x, y) + t (dx, dy) enters a circle around the origin, or Infinity. */
export function entryIntoCircle(
  x: number,
  y: number,
  dx: number,
  dy: number,
  radius: number,
): number {
  const approach = -(x * dx + y * dy);
  const discriminant = (dx * dx + dy * dy) * radius * radius - (x * dy - y * dx) ** 2;
  if (approach <= 0 || discriminant <= 0) return Infinity;
  return Math.max(0, x * x + y * y - radius * radius) / (approach + Math.sqrt(discriminant));
}

export function wallsOf(cell: Cell): Wall[] {
  if (cell.tube) return wallsOfTube(cell.tube);
  const [first, second] = spansOf(cell);
  return [
    wallOfSpan(first, 1, Status.minimumXPlane),
    wallOfSpan(first, -1, Status.maximumXPlane),
    wallOfSpan(second, 1, Status.minimumYPlane),
    wallOfSpan(second, -1, Status.maximumYPlane),
  ].filter((wall) => wall !== undefined);
}

function wallsOfTube(tube: Tube): Wall[] {
  const { radius, edges } = tube;
  if (edges === 0) return [new RoundWall(Status.tube, tube, radius, -1)];
  const apothem = radius * Math.cos(Math.PI / edges);
  return Array.from({ length: edges }, (_, i) => {
    const angle = ((2 * i + 1) * Math.PI) / edges;
    return new FlatWall(Status.tube, tube, -Math.cos(angle), -Math.sin(angle), -apothem);
  });
}

function wallOfSpan(span: Span, side: 1 | -1, status: number): Wall | undefined {
  const plane = side > 0 ? span.lower : span.upper;
  if (!plane) return undefined;
  const { axis, period, min, max } = span;
  const at = side > 0 ? min : max;
  const repeat = { period, solid: isSheet(span) ? 0 : (period - (max - min)) / 2 };
  if (axis === 'r') return new RoundWall(status, plane, plane.at, side);
  if (axis === 'phi') return new RadialWall(status, plane, at, side, repeat);
  const [nx, ny] = axis === 'x' ? [side, 0] : [0, side];
  return new FlatWall(status, plane, nx, ny, side * at, period > 0 ? repeat : undefined);
}

/** Whether the span's planes are one period apart, so that they have gas on both sides. */
export function isSheet(span: Span): boolean {
  return isClosed(span) && Math.abs(span.max - span.min - span.period) < 1e-9 * span.period;
}
