import type { Square } from '../../cell/quadtree.ts';
import type { Vector } from '../probe.ts';
import type { Charge } from './kernel.ts';

/**
 * The field in a box with centre c, at t = (w - c) / half:
 *   Ex - iEy = Σ q / (w - s) over the near charges + Σ a_n tⁿ for all the others.
 */
export interface Expansion {
  readonly near: readonly Charge[];
  /** The real and imaginary part of each a_n in turn. */
  readonly series: readonly number[];
  /** The potential of the other charges at the centre. */
  readonly potential: number;
  /** How many terms are enough, except where the field's square is below `weak`. */
  readonly terms: number;
  readonly weak: number;
}

/** A charge is near within this many half-diagonals, so that terms fall at least as 4⁻ⁿ. */
const REACH = 4;
/** With this many terms the series is as good as the sum itself, whose rounding is 10⁻¹⁵. */
export const ORDER = 24;
/** The part of the local field that the terms left out may amount to. */
export const TOLERANCE = 2e-8;

export function nearRadius({ half }: Square): number {
  return REACH * Math.SQRT2 * half;
}

/** Takes into `series` those of `charges` that are not near the square. */
export function expand(
  square: Square,
  charges: readonly Charge[],
  series: number[],
  potential: number,
): Expansion {
  const { x, y, half } = square;
  const reach2 = nearRadius(square) ** 2;
  const near: Charge[] = [];
  for (const charge of charges) {
    const du = charge.u - x;
    const dv = charge.v - y;
    const distance2 = du * du + dv * dv;
    if (distance2 < reach2) {
      near.push(charge);
    } else {
      potential -= 0.5 * charge.q * Math.log(distance2);
      addGeometric(series, -charge.q / half, (half * du) / distance2, (-half * dv) / distance2);
    }
  }
  return truncated(square, near, series, potential);
}

/** Adds a_n = factor ratioⁿ⁺¹, as q / (w - s) = -(q / d) Σ ((w - c) / d)ⁿ with d = s - c. */
function addGeometric(series: number[], factor: number, ratioRe: number, ratioIm: number): void {
  let re = factor;
  let im = 0;
  for (let k = 0; k < 2 * ORDER; k += 2) {
    const nextRe = re * ratioRe - im * ratioIm;
    im = re * ratioIm + im * ratioRe;
    re = nextRe;
    series[k] += re;
    series[k + 1] += im;
  }
}

/** Leaves out the terms that are negligible wherever the field has a fifth of its usual size. */
function truncated(square: Square, near: Charge[], series: number[], potential: number): Expansion {
  const sizeOf = (n: number): number => Math.sqrt(series[2 * n] ** 2 + series[2 * n + 1] ** 2);
  const strongest = near.reduce((most, { q }) => Math.max(most, Math.abs(q)), 0);
  const usual = sizeOf(0) + sizeOf(1) + strongest / nearRadius(square);
  let terms = ORDER;
  let omitted = 0;
  // At a corner |t| is √2.
  for (let power = Math.SQRT2 ** (ORDER - 1); terms > 0; power *= Math.SQRT1_2, terms--) {
    const more = omitted + sizeOf(terms - 1) * power;
    if (more > (TOLERANCE * usual) / 5) break;
    omitted = more;
  }
  return { near, series, potential, terms, weak: (omitted / TOLERANCE) ** 2 };
}

/** The expansion in a quarter of a box, from the box's own. */
export function expandQuarter(quarter: Square, box: Square, outer: Expansion): Expansion {
  const shiftRe = quarter.x > box.x ? 0.5 : -0.5;
  const shiftIm = quarter.y > box.y ? 0.5 : -0.5;
  const series = outer.series.slice();
  // Horner's scheme, repeated, moves the origin of a polynomial.
  for (let done = 0, scale = 1; done < 2 * ORDER; done += 2, scale /= 2) {
    let re = 0;
    let im = 0;
    for (let k = 2 * ORDER - 2; k >= done; k -= 2) {
      const nextRe = series[k] + re * shiftRe - im * shiftIm;
      im = series[k + 1] + re * shiftIm + im * shiftRe;
      re = nextRe;
      series[k] = re;
      series[k + 1] = im;
    }
    series[done] *= scale;
    series[done + 1] *= scale;
  }
  const potential = farPotential(outer, ORDER, box.half, shiftRe, shiftIm);
  return expand(quarter, outer.near, series, potential);
}

/** Minus the real part of the series' integral from the centre. */
function farPotential(
  { series, potential }: Expansion,
  terms: number,
  half: number,
  tRe: number,
  tIm: number,
): number {
  let re = 0;
  let im = 0;
  for (let n = terms; n > 0; n--) {
    const share = 1 / n;
    const sumRe = re + series[2 * n - 2] * share;
    const sumIm = im + series[2 * n - 1] * share;
    re = sumRe * tRe - sumIm * tIm;
    im = sumRe * tIm + sumIm * tRe;
  }
  return potential - half * re;
}

export function potentialIn(box: Square, expansion: Expansion, u: number, v: number): number {
  const { x, y, half } = box;
  const { near, terms } = expansion;
  let potential = farPotential(expansion, terms, half, (u - x) / half, (v - y) / half);
  for (let i = 0; i < near.length; i++) {
    const charge = near[i];
    potential -= 0.5 * charge.q * Math.log((u - charge.u) ** 2 + (v - charge.v) ** 2);
  }
  return potential;
}

export function fieldIn(
  box: Square,
  expansion: Expansion,
  u: number,
  v: number,
  out: Vector,
): void {
  const { near, series, weak } = expansion;
  let nearX = 0;
  let nearY = 0;
  for (let i = 0; i < near.length; i++) {
    const charge = near[i];
    const du = u - charge.u;
    const dv = v - charge.v;
    const scale = charge.q / (du * du + dv * dv);
    nearX += scale * du;
    nearY += scale * dv;
  }

  const tRe = (u - box.x) / box.half;
  const tIm = (v - box.y) / box.half;
  for (let { terms } = expansion; ; terms = ORDER) {
    let re = 0;
    let im = 0;
    for (let k = 2 * terms - 2; k >= 0; k -= 2) {
      const nextRe = re * tRe - im * tIm + series[k];
      im = re * tIm + im * tRe + series[k + 1];
      re = nextRe;
    }
    out.x = nearX + re;
    out.y = nearY - im;
    if (terms === ORDER || !(out.x * out.x + out.y * out.y < weak)) return;
  }
}
