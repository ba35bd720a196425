import type { ParticleFlow } from './flow.ts';
import type { Resampled } from './resampled.ts';
import type { Sample } from './sample.ts';
import type { SimpsonStep } from './simpson-step.ts';

/** A number of events per cm along a step, as the parabola through the step's three samples. */
export class Rate {
  /** The mean number of events in the step. */
  total = 0;
  // Up to a fraction f of the step, the mean number is f (linear + f (square + f cube)).
  private linear = NaN;
  private square = NaN;
  private cube = NaN;
  private readonly resampled: Resampled | undefined;

  constructor(
    private readonly flow: ParticleFlow,
    private readonly process: 'townsend' | 'attachment',
  ) {
    this.resampled = flow.resampledRates()?.[process];
  }

  along({ length, from, middle, to }: SimpsonStep): this {
    const first = this.at(from);
    const second = this.at(middle);
    const third = this.at(to);
    this.linear = length * first;
    this.square = length * (2 * second - 1.5 * first - 0.5 * third);
    this.cube = (length * (first - 2 * second + third) * 2) / 3;
    this.total = (length * (first + 4 * second + third)) / 6;
    return this;
  }

  upTo(fraction: number): number {
    return fraction * (this.linear + fraction * (this.square + fraction * this.cube));
  }

  /** The inverse of `upTo`, by Newton's method within a bracket. */
  fractionAt(mean: number): number {
    let low = 0;
    let high = 1;
    let f = mean / this.total;
    for (let i = 0; i < 30; i++) {
      const excess = this.upTo(f) - mean;
      if (Math.abs(excess) < 1e-4 * this.total) break;
      if (excess > 0) high = f;
      else low = f;
      f -= excess / (this.linear + f * (2 * this.square + 3 * f * this.cube));
      if (!(f > low && f < high)) f = (low + high) / 2;
    }
    return f;
  }

  private at(sample: Sample): number {
    const w = 1 / sample.e;
    return this.resampled?.covers(w) ? this.resampled.at(w) : this.flow[this.process](sample);
  }
}
