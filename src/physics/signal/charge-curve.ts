/** The grid is even in ln(1 + t / FINEST), so it resolves picoseconds and reaches to seconds. */
const FINEST = 1e-6;
const POINTS_PER_E_FOLD = 24;

/** A charge that builds up from zero at time 0, and is constant after `duration` (µs). */
export class ChargeCurve {
  readonly total: number;
  /** One point before time 0 and two past the end complete the cubics of the end intervals. */
  private readonly charges: Float64Array;
  private readonly spacing: number;

  constructor(
    readonly duration: number,
    chargeAt: (time: number) => number,
  ) {
    const span = Math.log1p(duration / FINEST);
    const intervals = Math.max(3, Math.ceil(span * POINTS_PER_E_FOLD));
    this.spacing = span / intervals;
    const q = new Float64Array(intervals + 4);
    for (let i = 0; i <= intervals; i++) q[i + 1] = chargeAt(this.timeOf(i));
    q[0] = 3 * q[1] - 3 * q[2] + q[3];
    for (let i = intervals + 2; i < q.length; i++) q[i] = 3 * q[i - 1] - 3 * q[i - 2] + q[i - 3];
    this.charges = q;
    this.total = q[intervals + 1];
  }

  at(time: number): number {
    if (time <= 0) return 0;
    if (time >= this.duration) return this.total;
    const place = Math.log(1 + time / FINEST) / this.spacing;
    const i = Math.floor(place);
    return cubic(this.charges, i, place - i);
  }

  /** The rate of change in the middle of each interval of the grid. */
  slopes(): { time: Float64Array; slope: Float64Array } {
    const { charges } = this;
    const count = this.duration > 0 ? charges.length - 4 : 0;
    const time = new Float64Array(count).map((_, i) => this.timeOf(i + 0.5));
    const slope = time.map(
      (_, i) => (charges[i + 2] - charges[i + 1]) / (this.timeOf(i + 1) - this.timeOf(i)),
    );
    return { time, slope };
  }

  private timeOf(place: number): number {
    return FINEST * Math.expm1(place * this.spacing);
  }
}

/** The cubic through four values from `first` on, at a fraction of the way from the second to the third. */
export function cubic(values: Float64Array, first: number, f: number): number {
  const inner = (f + 1) * (f - 2) * (values[first + 1] * (f - 1) - values[first + 2] * f);
  const outer = f * (f - 1) * (values[first + 3] * (f + 1) - values[first] * (f - 2));
  return inner / 2 + outer / 6;
}
