import type { Vector } from '../field/probe.ts';
import type { Positions } from '../track/track.ts';

/** The points of a drift line, at rising times. */
export interface Path extends Positions {
  /** The velocity at each point, in cm/µs. Empty for a diffusing line, which has no tangent. */
  readonly vx: Float64Array;
  readonly vy: Float64Array;
  readonly vz: Float64Array;
}

/**
 * Writes the position at a fraction of the time from point `step` to the next: on the cubic that
 * has the velocities of both ends, or on the chord for a diffusing line.
 */
export function positionInStep(path: Path, step: number, fraction: number, out: Vector): void {
  const { x, y, z, t, vx, vy, vz } = path;
  const next = step + 1;
  const smooth = vx.length > 0;
  const share = smooth ? fraction * fraction * (3 - 2 * fraction) : fraction;
  out.x = x[step] + share * (x[next] - x[step]);
  out.y = y[step] + share * (y[next] - y[step]);
  out.z = z[step] + share * (z[next] - z[step]);
  if (!smooth) return;

  const bulge = (t[next] - t[step]) * fraction * (1 - fraction);
  const early = bulge * (1 - fraction);
  const late = bulge * fraction;
  out.x += early * vx[step] - late * vx[next];
  out.y += early * vy[step] - late * vy[next];
  out.z += early * vz[step] - late * vz[next];
}

/** Writes the derivative of `positionInStep` with respect to the fraction. */
export function tangentInStep(path: Path, step: number, fraction: number, out: Vector): void {
  const { x, y, z, t, vx, vy, vz } = path;
  const next = step + 1;
  const smooth = vx.length > 0;
  const share = smooth ? 6 * fraction * (1 - fraction) : 1;
  out.x = share * (x[next] - x[step]);
  out.y = share * (y[next] - y[step]);
  out.z = share * (z[next] - z[step]);
  if (!smooth) return;

  const early = (t[next] - t[step]) * (1 - fraction) * (1 - 3 * fraction);
  const late = (t[next] - t[step]) * fraction * (2 - 3 * fraction);
  out.x += early * vx[step] - late * vx[next];
  out.y += early * vy[step] - late * vy[next];
  out.z += early * vz[step] - late * vz[next];
}

/** Writes the position at a time; before the start and after the end the particle is at rest. */
export function positionAt(path: Path, time: number, out: Vector): void {
  const { x, y, z, t } = path;
  let low = 0;
  let high = t.length - 1;
  if (time <= t[low] || time >= t[high]) {
    const end = time >= t[high] ? high : low;
    out.x = x[end];
    out.y = y[end];
    out.z = z[end];
    return;
  }
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (t[middle] <= time) low = middle;
    else high = middle;
  }
  positionInStep(path, low, (time - t[low]) / (t[high] - t[low]), out);
}
