import type { Vector } from '../probe.ts';

/**
 * A unit line charge at the origin and its copies. Its potential is -ln r, plus a constant, near
 * each of them. With mirror images, three lattices make up every cell type.
 */
export interface Lattice {
  /** 0 along an axis without copies. */
  readonly periodX: number;
  readonly periodY: number;
  potential(x: number, y: number): number;
  /** Adds the field of charge q to `sum`. */
  addField(x: number, y: number, q: number, sum: Vector): void;
}

export function latticeOf(periodX: number, periodY: number): Lattice {
  if (periodX === 0 && periodY === 0) return single;
  // Rows along the shorter period screen one another soonest.
  const alongX = periodY === 0 || (periodX > 0 && periodX <= periodY);
  return new Rows(periodX, periodY, alongX);
}

const single: Lattice = {
  periodX: 0,
  periodY: 0,
  potential: (x, y) => -0.5 * Math.log(x * x + y * y),
  addField(x, y, q, sum) {
    const scale = q / (x * x + y * y);
    sum.x += scale * x;
    sum.y += scale * y;
  },
};

/** A row's ripple below this is lost in rounding. */
const NEGLIGIBLE = 1e-17;
const FAR = -Math.log(NEGLIGIBLE);

/**
 * One row of pitch a, or a stack of rows b apart. At s along a row and h above it the potential is
 * -ln|2 sin π(s + ih)/a| = -π|h|/a - ½ ln D, with D = (1 - e)² + 4e sin²(πs/a), e = exp(-2π|h|/a).
 * A stack keeps the ripple ln D of every row, which is Jacobi's product for θ1. Its term πh²/(ab)
 * makes it periodic; that is not harmonic, but it cancels among charges that sum to zero.
 */
class Rows implements Lattice {
  /** π/a. */
  private readonly k: number;
  /** b, or 0 for one row. */
  private readonly spacing: number;
  /** The factor by which e falls from one row to the next. */
  private readonly decay: number;

  constructor(
    readonly periodX: number,
    readonly periodY: number,
    private readonly alongX: boolean,
  ) {
    this.k = Math.PI / (alongX ? periodX : periodY);
    this.spacing = alongX ? periodY : periodX;
    this.decay = Math.exp(-2 * this.k * this.spacing);
  }

  private aboveNearestRow(h: number): number {
    return this.spacing > 0 ? h - this.spacing * Math.round(h / this.spacing) : h;
  }

  potential(x: number, y: number): number {
    const { k, spacing, decay } = this;
    const h = Math.abs(this.aboveNearestRow(this.alongX ? y : x));
    const smooth = spacing > 0 ? k * h * (h / spacing - 1) : -k * h;
    if (2 * k * h > FAR) return smooth;

    const sin2 = Math.sin(k * (this.alongX ? x : y)) ** 2;
    const rest = -Math.expm1(-2 * k * h);
    let product = rest * rest + 4 * (1 - rest) * sin2;
    if (spacing > 0) {
      let above = Math.exp(-2 * k * (spacing - h));
      let below = (1 - rest) * decay;
      for (; above > NEGLIGIBLE; above *= decay, below *= decay) {
        product *= ripple(above, sin2) * ripple(below, sin2);
      }
    }
    return smooth - 0.5 * Math.log(product);
  }

  addField(x: number, y: number, q: number, sum: Vector): void {
    const { k, spacing, decay, alongX } = this;
    const height = this.aboveNearestRow(alongX ? y : x);
    const h = Math.abs(height);
    let along = 0;
    let away = spacing > 0 ? 1 - (2 * h) / spacing : 1;

    if (2 * k * h <= FAR) {
      const angle = k * (alongX ? x : y);
      const sin = Math.sin(angle);
      const sin2 = sin * sin;
      const rest = -Math.expm1(-2 * k * h);
      // Each row adds w sin 2πs/a along itself and w (cos 2πs/a - e) away, with w = 2e/D.
      let weights = (2 * (1 - rest)) / (rest * rest + 4 * (1 - rest) * sin2);
      away += weights * (rest - 2 * sin2);
      let above = spacing > 0 ? Math.exp(-2 * k * (spacing - h)) : 0;
      let below = (1 - rest) * decay;
      for (; above > NEGLIGIBLE; above *= decay, below *= decay) {
        const fromAbove = (2 * above) / ripple(above, sin2);
        const fromBelow = (2 * below) / ripple(below, sin2);
        weights += fromAbove + fromBelow;
        away += fromBelow * (1 - below - 2 * sin2) - fromAbove * (1 - above - 2 * sin2);
      }
      along = weights * 2 * sin * Math.cos(angle);
    }

    const across = height < 0 ? -away : away;
    sum.x += q * k * (alongX ? along : across);
    sum.y += q * k * (alongX ? across : along);
  }
}

function ripple(e: number, sin2: number): number {
  return (1 - e) * (1 - e) + 4 * e * sin2;
}
