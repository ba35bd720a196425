/** The rule by which a column is read between and beyond the nodes of its table. */
import {
  blendedPolynomial,
  intervalOf,
  intervalPolynomial,
  polynomialAt,
} from '../../numerics/interpolation.ts';
import { LEAST_LOG, isLogarithmic, requireColumn } from './gas.ts';
import type { Extrapolation, Gas, Quantity } from './gas.ts';

export const HIGHEST_ORDER = 3;

/** An extrapolated speed keeps this share of the last one, so that no drift stops or turns back. */
const LEAST_SHARE = 0.1;

export interface Rule {
  readonly order: number;
  readonly threshold: number;
  readonly blended: boolean;
  readonly logarithmic: boolean;
  readonly keepsMoving: boolean;
  readonly below: Extrapolation;
  readonly above: Extrapolation;
}

/** The rule along the E axis. */
export function ruleOf(gas: Gas, name: Quantity): Rule {
  const { order, threshold, below, above } = requireColumn(gas, name);
  const { magneticAxes } = gas.grid;
  return {
    // Order 0 asks Garfield for splines, to which a cubic comes closest.
    order: order < 1 ? HIGHEST_ORDER : Math.min(order, HIGHEST_ORDER),
    threshold,
    blended: magneticAxes,
    logarithmic: isLogarithmic(name),
    keepsMoving: name === 'velocityE' || name === 'ionMobility',
    below: magneticAxes ? 'constant' : below,
    above: magneticAxes ? 'constant' : above,
  };
}

/** The rule along the axes of angle and B. */
export const acrossRule = (rule: Rule): Rule => ({ ...rule, threshold: 0 });

/** The polynomial of one interval, of degree 3 at most, in powers of x − xs[interval]. */
export function piece(xs: Float64Array, ys: Float64Array, interval: number, rule: Rule): number[] {
  const stencil = ys.subarray(Math.max(interval - 1, 0), interval + 3);
  // A parabola through the logarithm that stands for 0 overshoots by orders of magnitude.
  const nextToZero = rule.logarithmic && stencil.some((value) => value < LEAST_LOG);
  if (nextToZero || interval < rule.threshold || rule.order === 1) {
    return intervalPolynomial(xs, ys, interval, 1);
  }
  return rule.blended
    ? blendedPolynomial(xs, ys, interval)
    : intervalPolynomial(xs, ys, interval, rule.order);
}

/** The value at an x on or beyond either end of the axis. */
export function extrapolate(xs: Float64Array, ys: Float64Array, x: number, rule: Rule): number {
  const isBelow = x <= xs[0];
  const end = isBelow ? 0 : xs.length - 1;
  const method = isBelow ? rule.below : rule.above;
  if (method === 'constant' || xs.length === 1) return ys[end];

  const inner = isBelow ? 1 : end - 1;
  const steps = (x - xs[end]) / (xs[end] - xs[inner]);
  const ratio = ys[end] / ys[inner];
  const value =
    method === 'exponential' && ratio > 0 && ratio < Infinity
      ? ys[end] * ratio ** steps
      : ys[end] + (ys[end] - ys[inner]) * steps;
  return rule.keepsMoving && !isBelow ? Math.max(value, LEAST_SHARE * ys[end]) : value;
}

export function readAxis(xs: Float64Array, ys: Float64Array, x: number, rule: Rule): number {
  if (!(x > xs[0] && x < xs[xs.length - 1])) return extrapolate(xs, ys, x, rule);
  const interval = intervalOf(xs, x);
  return polynomialAt(piece(xs, ys, interval, rule), x - xs[interval]);
}

/** The stored values along E at one angle of the table, in a magnetic field b. */
export function rowAt(gas: Gas, name: Quantity, angleIndex: number, b: number): Float64Array {
  const { reducedFields, angles, magneticFields } = gas.grid;
  const { values } = requireColumn(gas, name);
  const rule = acrossRule(ruleOf(gas, name));
  return reducedFields.map((_, i) => {
    const first = (i * angles.length + angleIndex) * magneticFields.length;
    return readAxis(magneticFields, values.subarray(first, first + magneticFields.length), b, rule);
  });
}
