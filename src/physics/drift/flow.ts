import { memoByIdentity } from '../../numerics/memo.ts';
import { probeOf, type Field } from '../field/field.ts';
import { newVector, type FieldProbe, type Vector } from '../field/probe.ts';
import { thermalDiffusion, transportOf, type Transport } from '../gas/transport.ts';
import type { Chamber } from './chamber.ts';
import { PaceTable } from './pace-table.ts';
import { CHARGES, isIon, type Particle } from './particle.ts';

/** A point, and the drift there. The NaNs make the engine store doubles from the start. */
export class Sample implements Vector {
  x = NaN;
  y = NaN;
  z = NaN;
  /** The direction of the drift: a unit vector, or zero where the particle rests. */
  ux = NaN;
  uy = NaN;
  uz = NaN;
  /** 1/speed in µs/cm, or zero where the particle rests. */
  pace = NaN;
  /** |E| in V/cm, and its angle with B as the gas look-up takes it. */
  e = NaN;
  angle = NaN;

  moveTo(point: Readonly<Vector>): void {
    this.x = point.x;
    this.y = point.y;
    this.z = point.z;
  }

  /** Goes to the point that lies `length` straight ahead of `from`. */
  moveAhead(from: Sample, length: number): void {
    this.x = from.x + length * from.ux;
    this.y = from.y + length * from.uy;
    this.z = from.z + length * from.uz;
  }

  moveTowards(point: Readonly<Vector>, fraction: number): void {
    this.x += fraction * (point.x - this.x);
    this.y += fraction * (point.y - this.y);
    this.z += fraction * (point.z - this.z);
  }

  /**
   * Moves along two axes at right angles to the drift: what the shortest rotation of ±z onto the
   * drift makes of x and y.
   */
  moveAcross(first: number, second: number): void {
    const { ux, uy, uz } = this;
    const pole = uz < 0 ? -1 : 1;
    const shared = (first * ux + second * uy) / (1 + pole * uz);
    this.x += first - shared * ux;
    this.y += second - shared * uy;
    this.z -= pole * (first * ux + second * uy);
  }

  copy(other: Sample): void {
    this.moveTo(other);
    this.ux = other.ux;
    this.uy = other.uy;
    this.uz = other.uz;
    this.pace = other.pace;
    this.e = other.e;
    this.angle = other.angle;
  }

  /** Sets the direction and the pace from a velocity. */
  head(vx: number, vy: number, vz: number): void {
    const speed = Math.sqrt(vx * vx + vy * vy + vz * vz);
    const moves = speed > 0 && speed < Infinity;
    this.pace = moves ? 1 / speed : 0;
    this.ux = moves ? vx * this.pace : 0;
    this.uy = moves ? vy * this.pace : 0;
    this.uz = moves ? vz * this.pace : 0;
  }
}

/** The angle between two directions of drift, for small angles; 2 for opposite directions. */
export function turnBetween(a: Sample, b: Sample): number {
  const dx = b.ux - a.ux;
  const dy = b.uy - a.uy;
  const dz = b.uz - a.uz;
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

/** Nearly |ln(a/b)| for positive numbers that are close, and never above 2. */
export function relativeChange(a: number, b: number): number {
  return a === b ? 0 : (2 * Math.abs(a - b)) / (a + b);
}

/** A velocity at every point. */
export interface Flow {
  /** Present if the speed depends on |E| alone. */
  readonly paces?: PaceTable;
  /** Fills in the drift at the sample's position. */
  read(sample: Sample): void;
}

/** Along the electric field (sign +1) or against it, at unit speed. */
export function fieldFlow(field: Field, sign: number): Flow {
  const probe = probeOf(field);
  const vector = newVector();
  return {
    read(sample) {
      probe.forceField(sample.x, sample.y, sample.z, vector);
      sample.e = Math.hypot(vector.x, vector.y, vector.z);
      sample.head(
        (sign * vector.x) / sample.e,
        (sign * vector.y) / sample.e,
        (sign * vector.z) / sample.e,
      );
    },
  };
}

/** Back in time. In a magnetic field this is not the flow of the opposite charge. */
export function reversed(flow: Flow): Flow {
  return {
    paces: flow.paces,
    read(sample) {
      flow.read(sample);
      sample.ux = -sample.ux;
      sample.uy = -sample.uy;
      sample.uz = -sample.uz;
    },
  };
}

/** With E at right angles to any B along z. */
const electronPacesOf = memoByIdentity((transport: Transport) => {
  const [velocity, sample] = [new Float64Array(3), new Sample()];
  return new PaceTable((e) => {
    transport.electronVelocity(e, 0, 0, -1, velocity);
    sample.head(velocity[0], velocity[1], velocity[2]);
    return sample.pace;
  });
});

/** How one kind of particle drifts, diffuses and multiplies in a chamber. */
export class ParticleFlow implements Flow {
  /** The electric field at the sample that was read last. */
  readonly field = newVector();
  readonly paces: PaceTable | undefined;
  private readonly probe: FieldProbe;
  private readonly transport: Transport;
  private readonly sign: number;
  private readonly ion: boolean;
  private readonly velocity = new Float64Array(3);

  constructor(
    private readonly chamber: Chamber,
    particle: Particle,
  ) {
    this.probe = probeOf(chamber.field);
    this.transport = transportOf(chamber.gas, chamber.b);
    this.sign = CHARGES[particle];
    this.ion = isIon(particle);
    const [bx, by, bz] = chamber.b;
    const oneAngle = bx === 0 && by === 0 && (bz === 0 || this.probe.planar);
    this.paces = oneAngle && !this.ion ? electronPacesOf(this.transport) : undefined;
  }

  read(sample: Sample): void {
    const { field, transport, velocity } = this;
    this.probe.forceField(sample.x, sample.y, sample.z, field);
    const { x, y, z } = field;
    const e = Math.sqrt(x * x + y * y + z * z);
    sample.e = e;
    sample.angle = 0;
    if (!(e > 0 && e < Infinity)) return sample.head(0, 0, 0);

    if (transport.b === 0) {
      const speed = this.ion ? transport.ionMobility(e) * e : transport.speed(e, 0);
      const scale = speed > 0 ? this.sign / e : 0;
      sample.ux = scale * x;
      sample.uy = scale * y;
      sample.uz = scale * z;
      sample.pace = speed > 0 ? 1 / speed : 0;
      return;
    }
    sample.angle = transport.angleTo(x, y, z);
    if (this.ion) transport.ionVelocity(x, y, z, this.sign, velocity);
    else transport.electronVelocity(x, y, z, this.sign, velocity);
    sample.head(velocity[0], velocity[1], velocity[2]);
  }

  /** √cm. */
  sigmaL(at: Sample): number {
    if (!this.ion) return this.transport.sigmaL(at.e, at.angle);
    return this.chamber.gas.ionDiffusion.longitudinal || this.thermalSigma(at);
  }

  /** √cm. */
  sigmaT(at: Sample): number {
    if (!this.ion) return this.transport.sigmaT(at.e, at.angle);
    return this.chamber.gas.ionDiffusion.transverse || this.thermalSigma(at);
  }

  /** 1/cm, for electrons. */
  townsend(at: Sample): number {
    return this.transport.townsend(at.e, at.angle);
  }

  /** 1/cm, for electrons. */
  attachment(at: Sample): number {
    return this.transport.attachment(at.e, at.angle);
  }

  private thermalSigma(at: Sample): number {
    const { thermalIons, gas } = this.chamber;
    return thermalIons ? thermalDiffusion(gas.temperature, at.e) : 0;
  }
}
