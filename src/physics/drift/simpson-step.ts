import type { Vector } from '../field/probe.ts';
import type { Flow } from './flow.ts';
import { relativeChange, Sample, turnBetween } from './sample.ts';

/** Stops the last sample short of a wall that the step ends on, since a field map ends there. */
const SHORT = 1 - 1e-6;

/**
 * One step along a drift line by Kutta's rule of third order. It samples the start, the middle and
 * the end, so that Simpson's rule gives any integral along it.
 */
export class SimpsonStep {
  readonly from = new Sample();
  readonly middle = new Sample();
  readonly to = new Sample();
  length = NaN;
  duration = NaN;

  constructor(private readonly flow: Flow) {}

  /** Goes from `from`, which has been read, by `length`. */
  take(): void {
    const { from, middle, to, length, flow } = this;
    middle.moveAhead(from, length / 2);
    flow.read(middle);
    to.x = from.x + SHORT * length * (2 * middle.ux - from.ux);
    to.y = from.y + SHORT * length * (2 * middle.uy - from.uy);
    to.z = from.z + SHORT * length * (2 * middle.uz - from.uz);
    flow.read(to);
    const weight = length / 6;
    to.x = from.x + weight * (from.ux + 4 * middle.ux + to.ux);
    to.y = from.y + weight * (from.uy + 4 * middle.uy + to.uy);
    to.z = from.z + weight * (from.uz + 4 * middle.uz + to.uz);
    this.duration = weight * (from.pace + 4 * middle.pace + to.pace);
  }

  /** How much the field turns, or changes its strength; infinite if the particle comes to rest. */
  change(): number {
    const { from, middle, to } = this;
    if (!(from.pace > 0 && middle.pace > 0 && to.pace > 0)) return Infinity;
    return Math.max(turnBetween(from, to), relativeChange(from.e, to.e));
  }

  /** Makes the step longer or shorter by a factor near 1. */
  stretch(factor: number): void {
    this.chordAt(factor, this.to);
    this.length *= factor;
    this.duration *= factor;
  }

  chordAt(fraction: number, out: Vector): void {
    const { from, to } = this;
    out.x = from.x + fraction * (to.x - from.x);
    out.y = from.y + fraction * (to.y - from.y);
    out.z = from.z + fraction * (to.z - from.z);
  }

  positionAt(fraction: number, out: Vector): void {
    const { from, to } = this;
    const bulge = (this.length * fraction * (1 - fraction)) / 2;
    this.chordAt(fraction, out);
    out.x += bulge * (from.ux - to.ux);
    out.y += bulge * (from.uy - to.uy);
    out.z += bulge * (from.uz - to.uz);
  }

  /** The share of the duration that has passed at a fraction of the length. */
  shareOfTime(fraction: number): number {
    const early = this.from.pace;
    const late = this.to.pace;
    return fraction * (1 + ((1 - fraction) * (early - late)) / (early + late));
  }
}
