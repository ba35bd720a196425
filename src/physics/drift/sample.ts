import type { Vector } from '../field/probe.ts';

/** A point, and the drift there. The NaNs make the engine store doubles from the start. */
export class Sample implements Vector {
  x = NaN;
  y = NaN;
  z = NaN;
  /** The direction of the drift: a unit vector, or zero where the particle rests. */
  ux = NaN;
  uy = NaN;
  uz = NaN;
  /** 1/speed in µs/cm, or zero where the particle rests. */
  pace = NaN;
  /** |E| in V/cm, and its angle with B as the gas look-up takes it. */
  e = NaN;
  angle = NaN;

  moveTo(point: Readonly<Vector>): void {
    this.x = point.x;
    this.y = point.y;
    this.z = point.z;
  }

  /** Goes to the point that lies `length` straight ahead of `from`. */
  moveAhead(from: Sample, length: number): void {
    this.x = from.x + length * from.ux;
    this.y = from.y + length * from.uy;
    this.z = from.z + length * from.uz;
  }

  moveTowards(point: Readonly<Vector>, fraction: number): void {
    this.x += fraction * (point.x - this.x);
    this.y += fraction * (point.y - this.y);
    this.z += fraction * (point.z - this.z);
  }

  /**
   * Moves along two axes at right angles to the drift: what the shortest rotation of ±z onto the
   * drift makes of x and y.
   */
  moveAcross(first: number, second: number): void {
    const { ux, uy, uz } = this;
    const pole = uz < 0 ? -1 : 1;
    const shared = (first * ux + second * uy) / (1 + pole * uz);
    this.x += first - shared * ux;
    this.y += second - shared * uy;
    this.z -= pole * (first * ux + second * uy);
  }

  copy(other: Sample): void {
    this.moveTo(other);
    this.ux = other.ux;
    this.uy = other.uy;
    this.uz = other.uz;
    this.pace = other.pace;
    this.e = other.e;
    this.angle = other.angle;
  }

  /** Sets the direction and the pace from a velocity. */
  head(vx: number, vy: number, vz: number): void {
    const speed = Math.sqrt(vx * vx + vy * vy + vz * vz);
    const moves = speed > 0 && speed < Infinity;
    this.pace = moves ? 1 / speed : 0;
    this.ux = moves ? vx * this.pace : 0;
    this.uy = moves ? vy * this.pace : 0;
    this.uz = moves ? vz * this.pace : 0;
  }
}

/** The angle between two directions of drift, for small angles; 2 for opposite directions. */
export function turnBetween(a: Sample, b: Sample): number {
  const dx = b.ux - a.ux;
  const dy = b.uy - a.uy;
  const dz = b.uz - a.uz;
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

/** Nearly |ln(a/b)| for positive numbers that are close, and never above 2. */
export function relativeChange(a: number, b: number): number {
  return a === b ? 0 : (2 * Math.abs(a - b)) / (a + b);
}
