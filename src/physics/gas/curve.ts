/** Columns turned into polynomial coefficients, to be read in constant time without allocation. */
import { intervalOf } from '../../numerics/interpolation.ts';
import type { Axis } from './axis.ts';
import { LEAST_LOG } from './gas.ts';
import { acrossRule, extrapolate, piece } from './rule.ts';
import type { Rule } from './rule.ts';

/** Stored values against E. */
export class Curve {
  /** Four an interval. */
  private readonly terms: Float64Array;

  constructor(
    private readonly axis: Axis,
    private readonly values: Float64Array,
    private readonly rule: Rule,
  ) {
    this.terms = new Float64Array(4 * (values.length - 1));
    for (let i = 0; i < values.length - 1; i++) {
      this.terms.set(piece(axis.knots, values, i, rule), 4 * i);
    }
  }

  at(e: number): number {
    const { axis, terms } = this;
    if (!(e > axis.first && e < axis.last))
      return extrapolate(axis.knots, this.values, e, this.rule);
    const interval = axis.intervalOf(e);
    const x = e - axis.knots[interval];
    const k = 4 * interval;
    return terms[k] + x * (terms[k + 1] + x * (terms[k + 2] + x * terms[k + 3]));
  }
}

/** Stored values against E and the angle: a curve for each angle of the table. */
export class Sheet {
  private readonly last: number;
  private readonly logarithmic: boolean;
  /** For each interval of angle and each of the four curves around it, the cubic of its weight. */
  private readonly weights: Float64Array;

  constructor(
    private readonly angles: Float64Array,
    private readonly curves: readonly Curve[],
    rule: Rule,
  ) {
    this.last = angles.length - 1;
    this.logarithmic = rule.logarithmic;
    this.weights = new Float64Array(16 * this.last);
    for (let interval = 0; interval < this.last; interval++) {
      const first = Math.max(interval - 1, 0);
      const near = angles.subarray(first, interval + 3);
      for (let k = 0; k < 4; k++) {
        const unit = near.map((_, j) => (first + j === interval - 1 + k ? 1 : 0));
        const weight = piece(near, unit, interval - first, acrossRule(rule));
        this.weights.set(weight, 16 * interval + 4 * k);
      }
    }
  }

  at(e: number, angle: number): number {
    const { last } = this;
    if (last === 0 || angle >= this.angles[last]) return this.curves[last].at(e);
    return this.between(e, angle);
  }

  private between(e: number, angle: number): number {
    const { angles, curves, weights } = this;
    if (angle <= angles[0]) return curves[0].at(e);
    const interval = intervalOf(angles, angle);
    const x = angle - angles[interval];
    let sum = 0;
    for (let j = Math.max(interval - 1, 0); j <= Math.min(interval + 2, this.last); j++) {
      const value = curves[j].at(e);
      if (this.logarithmic && value < LEAST_LOG) return this.linear(e, interval, x);
      const k = 16 * interval + 4 * (j - interval + 1);
      sum +=
        value * (weights[k] + x * (weights[k + 1] + x * (weights[k + 2] + x * weights[k + 3])));
    }
    return sum;
  }

  private linear(e: number, interval: number, x: number): number {
    const share = x / (this.angles[interval + 1] - this.angles[interval]);
    return (1 - share) * this.curves[interval].at(e) + share * this.curves[interval + 1].at(e);
  }
}
