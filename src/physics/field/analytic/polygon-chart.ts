import { memoByKey } from '../../../numerics/memo.ts';
import type { Chart, Image } from './chart.ts';

/*
 * The map w(z) of a regular polygon of n corners, one of them at z = 1, onto the unit disc. It is
 * the inverse of the Schwarz-Christoffel map, so it solves dw/dz = (1 - wⁿ)^(2/n) / C. Two power
 * series follow from that equation, and at every point one of them converges faster than 0.45^k:
 *   around the centre, w = z Σ c_k t^k with t = zⁿ;
 *   around a corner, w = 1 - Σ c_k t^(k+1) with t = (1 - z)^p and p = n / (n - 2).
 */

const TERMS = 42;

export function polygonChart(edges: number, radius: number): Chart {
  const { centre, corner } = seriesOf(String(edges), () => seriesFor(edges));
  const sector = (2 * Math.PI) / edges;
  const p = edges / (edges - 2);
  // The corner's series reaches to the next corner, or to the centre's mirror image.
  const cornerReach = Math.min(1, 2 * Math.sin(sector / 2));
  // Trial points of an integrator may lie beyond the wall, where the series soon diverge.
  const furthest = 1.02 * Math.cos(sector / 2);

  return (x, y, out) => {
    const phi = Math.atan2(y, x);
    const turn = sector * Math.round(phi / sector);
    const angle = phi - turn;
    const edge = furthest / Math.cos(sector / 2 - Math.abs(angle));
    const r = Math.min(Math.sqrt(x * x + y * y) / radius, edge);
    const zRe = r * Math.cos(angle);
    const zIm = r * Math.sin(angle);
    const d = Math.sqrt((1 - zRe) ** 2 + zIm * zIm);

    if (r ** edges < (d / cornerReach) ** p) {
      sumSeries(centre, r ** edges, edges * angle, edges, out);
      turnImage(out, r, phi);
    } else {
      const bearing = Math.atan2(-zIm, 1 - zRe);
      const size = d ** p;
      sumSeries(corner, size, p * bearing, 1, out);
      turnImage(out, -size, p * bearing);
      turnSlope(out, d > 0 ? (p * size) / d : 0, (p - 1) * bearing);
      out.u += 1;
      turnImage(out, 1, turn);
    }
    out.slopeRe /= radius;
    out.slopeIm /= radius;
  };
}

/** Writes Σ c_k t^k as the image and Σ (1 + stride k) c_k t^k as the slope, for t in polar form. */
function sumSeries(c: number[], size: number, angle: number, stride: number, out: Image): void {
  const tRe = size * Math.cos(angle);
  const tIm = size * Math.sin(angle);
  let [re, im, slopeRe, slopeIm] = [0, 0, 0, 0];
  for (let k = TERMS - 1; k >= 0; k--) {
    const nextRe = re * tRe - im * tIm + c[k];
    im = re * tIm + im * tRe;
    re = nextRe;
    const nextSlopeRe = slopeRe * tRe - slopeIm * tIm + (1 + stride * k) * c[k];
    slopeIm = slopeRe * tIm + slopeIm * tRe;
    slopeRe = nextSlopeRe;
  }
  out.u = re;
  out.v = im;
  out.slopeRe = slopeRe;
  out.slopeIm = slopeIm;
}

function turnImage(out: Image, size: number, angle: number): void {
  const { u, v } = out;
  const cos = size * Math.cos(angle);
  const sin = size * Math.sin(angle);
  out.u = u * cos - v * sin;
  out.v = u * sin + v * cos;
}

function turnSlope(out: Image, size: number, angle: number): void {
  const { slopeRe, slopeIm } = out;
  const cos = size * Math.cos(angle);
  const sin = size * Math.sin(angle);
  out.slopeRe = slopeRe * cos - slopeIm * sin;
  out.slopeIm = slopeRe * sin + slopeIm * cos;
}

const seriesOf = memoByKey<{ centre: number[]; corner: number[] }>(6);

/** Each coefficient follows from the earlier ones when powers of t are matched in the equation. */
function seriesFor(n: number): { centre: number[]; corner: number[] } {
  const inverseC = (halfBeta(1 / n, 1 - 2 / n) + halfBeta(1 - 2 / n, 1 / n)) / n;
  const p = n / (n - 2);
  const centre = [inverseC];
  const corner = [((n ** (2 / n) * inverseC) / p) ** p];
  for (let k = 1; k < TERMS; k++) {
    const nearCentre = [1, ...power(centre, n).map((c) => -c)];
    centre.push((inverseC * power(nearCentre, 2 / n)[k]) / (1 + n * k));

    const w = [1, ...corner.map((c) => -c), 0];
    const nearCorner = power(w, n).map((c) => -c);
    corner.push((inverseC * power(nearCorner.slice(1), 2 / n)[k]) / (p * (k + 1 - 2 / n)));
  }
  return { centre, corner };
}

/** A power series raised to any power, by J. C. P. Miller's recurrence. */
function power(series: readonly number[], exponent: number): number[] {
  const result = [series[0] ** exponent];
  for (let k = 1; k < series.length; k++) {
    let sum = 0;
    for (let j = 1; j <= k; j++) sum += ((exponent + 1) * j - k) * series[j] * result[k - j];
    result.push(sum / (k * series[0]));
  }
  return result;
}

/** The integral of s^(a-1) (1 - s)^(b-1) from 0 to ½, term by term. */
function halfBeta(a: number, b: number): number {
  let sum = 0;
  for (let k = 0, term = 2 ** -a; k < 60; k++) {
    sum += term / (a + k);
    term *= (k + 1 - b) / (2 * (k + 1));
  }
  return sum;
}
