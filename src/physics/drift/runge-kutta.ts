/** Dormand and Prince's pair of orders 5 and 4, J. Comput. Appl. Math. 6 (1980) 19. */
import type { Vector } from '../field/probe.ts';
import type { Flow } from './flow.ts';
import type { Resampled } from './resampled.ts';
import { relativeChange, Sample } from './sample.ts';

/** Row by row, the weights of the earlier stages in stages 2 to 7. The last row is the result. */
// prettier-ignore
const STAGES = Float64Array.of(
  1 / 5,
  3 / 40, 9 / 40,
  44 / 45, -56 / 15, 32 / 9,
  19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729,
  9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656,
  35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84,
);
/** Where in the step the stages lie, and their weights in the result. */
const PLACES = Float64Array.of(0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1);
const RESULT = Float64Array.of(...STAGES.subarray(15), 0);
/** The weights of the difference between the two orders. */
// prettier-ignore
const ERROR = Float64Array.of(
  71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40,
);
/** The weights of the quartic term that Shampine's interpolant adds to Hermite's cubic. */
// prettier-ignore
const QUARTIC = Float64Array.of(
  -12715105075 / 11282082432, 0, 87487479700 / 32700410799, -10690763975 / 1880347072,
  701980252875 / 199316789632, -1453857185 / 822651844, 69997945 / 29380423,
);

/**
 * One step of dx/ds = u, dt/ds = 1/v. In the arc length s, the run into a wire is a straight line
 * however fast the field rises, and the length of a step is known before it is taken.
 */
export class RungeKuttaStep {
  from = new Sample();
  to = new Sample();
  length = NaN;
  duration = NaN;
  positionError = NaN;
  timeError = NaN;
  /** The direction and the pace at each of the seven stages. */
  private readonly slopes = new Float64Array(28);
  private knownPaces: Resampled | undefined;
  private timeByRule = NaN;

  constructor(private readonly flow: Flow) {}

  /** Goes from `from`, which has been read, by `length`, to `to`. */
  take(): void {
    const { from, to, slopes, length } = this;
    this.keep(0, from);
    let weight = 0;
    for (let known = 4; known < 28; known += 4) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let k = 0; k < known; k += 4) {
        const share = STAGES[weight++];
        x += share * slopes[k];
        y += share * slopes[k + 1];
        z += share * slopes[k + 2];
      }
      to.x = from.x + length * x;
      to.y = from.y + length * y;
      to.z = from.z + length * z;
      this.flow.read(to);
      this.keep(known, to);
    }
    this.takeOutKnownTime();
    this.sumUp();
  }

  /**
   * The time that the step would take if 1/|E| were linear along it is known exactly, so only the
   * difference is left to the rule. That keeps the bumps of the gas's velocity curve from
   * shortening the steps.
   */
  private takeOutKnownTime(): void {
    const { paces } = this.flow;
    const first = 1 / this.from.e;
    const last = 1 / this.to.e;
    const pays = paces?.covers(first) && paces.covers(last) && relativeChange(first, last) > 0.05;
    this.knownPaces = pays ? paces : undefined;
    if (!this.knownPaces) return;
    for (let stage = 0; stage < 7; stage++) {
      this.slopes[4 * stage + 3] -= this.knownPaces.at(first + PLACES[stage] * (last - first));
    }
  }

  private knownTime(fraction: number): number {
    if (!this.knownPaces) return 0;
    const first = 1 / this.from.e;
    const change = 1 / this.to.e - first;
    return (this.length * this.knownPaces.integral(first, first + fraction * change)) / change;
  }

  private sumUp(): void {
    const { slopes, length } = this;
    let x = 0;
    let y = 0;
    let z = 0;
    let t = 0;
    let pace = 0;
    for (let stage = 0; stage < 7; stage++) {
      x += ERROR[stage] * slopes[4 * stage];
      y += ERROR[stage] * slopes[4 * stage + 1];
      z += ERROR[stage] * slopes[4 * stage + 2];
      t += ERROR[stage] * slopes[4 * stage + 3];
      pace += RESULT[stage] * slopes[4 * stage + 3];
    }
    this.positionError = length * Math.sqrt(x * x + y * y + z * z);
    this.timeError = length * Math.abs(t);
    this.timeByRule = length * pace;
    this.duration = this.timeByRule + this.knownTime(1);
  }

  /** Makes the end of the step the start of the next. */
  accept(): void {
    const { from, to } = this;
    this.from = to;
    this.to = from;
  }

  /** Writes the position at a fraction of the step, and returns the time since its start. */
  interpolate(fraction: number, out: Vector): number {
    const { from, to } = this;
    out.x = from.x + this.partOf(to.x - from.x, 0, fraction);
    out.y = from.y + this.partOf(to.y - from.y, 1, fraction);
    out.z = from.z + this.partOf(to.z - from.z, 2, fraction);
    return this.partOf(this.timeByRule, 3, fraction) + this.knownTime(fraction);
  }

  private partOf(change: number, component: number, f: number): number {
    const early = this.length * this.slopes[component] - change;
    const late = change - this.length * this.slopes[24 + component];
    let quartic = 0;
    for (let stage = 0; stage < 7; stage++) {
      quartic += this.length * QUARTIC[stage] * this.slopes[4 * stage + component];
    }
    return f * (change + (1 - f) * ((1 - f) * early + f * late + f * (1 - f) * quartic));
  }

  private keep(offset: number, { ux, uy, uz, pace }: Sample): void {
    this.slopes[offset] = ux;
    this.slopes[offset + 1] = uy;
    this.slopes[offset + 2] = uz;
    this.slopes[offset + 3] = pace;
  }
}
