import { Axis } from '../gas/axis.ts';

/** The table spans 1 V/cm to 10 MV/cm, in steps of 1 %. */
const GREATEST_W = 1;
const RATIO = 1.01;
const KNOTS = 1620;

/**
 * The pace 1/v against w = 1/|E|, with its integral. Near a wire w is linear in the distance, so
 * the integral gives the time of a long step, over all the bumps of the gas's velocity curve.
 */
export class PaceTable {
  private readonly axis: Axis;
  /** For each interval: the integral up to its start, the pace there, and its slope. */
  private readonly terms = new Float64Array(3 * KNOTS);

  constructor(paceAt: (e: number) => number) {
    const knots = new Float64Array(KNOTS).map((_, i) => GREATEST_W * RATIO ** (i + 1 - KNOTS));
    const paces = knots.map((w) => paceAt(1 / w));
    this.axis = new Axis(knots);
    for (let i = 0, integral = 0; i < KNOTS - 1; i++) {
      const width = knots[i + 1] - knots[i];
      this.terms.set([integral, paces[i], (paces[i + 1] - paces[i]) / width], 3 * i);
      integral += (width * (paces[i] + paces[i + 1])) / 2;
    }
  }

  /** Whether the range is inside the table, and wide enough for `mean` to be worth while. */
  spans(from: number, to: number): boolean {
    const low = Math.min(from, to);
    const high = Math.max(from, to);
    return low > this.axis.first && high < this.axis.last && high > 1.05 * low;
  }

  at(w: number): number {
    const { axis, terms } = this;
    const i = axis.intervalOf(w);
    return terms[3 * i + 1] + (w - axis.knots[i]) * terms[3 * i + 2];
  }

  mean(from: number, to: number): number {
    return (this.integral(to) - this.integral(from)) / (to - from);
  }

  private integral(w: number): number {
    const { axis, terms } = this;
    const i = axis.intervalOf(w);
    const x = w - axis.knots[i];
    return terms[3 * i] + x * (terms[3 * i + 1] + (x * terms[3 * i + 2]) / 2);
  }
}
