import { shapeParameter } from '../angular.ts';
import { Curve, momentumRatioOf } from '../cross-sections.ts';
import type { Channel, Medium } from '../medium.ts';

/**
 * Cross-sections are tabulated in bins that are even in the root of the speed: 0.3 % wide in energy
 * at 15 eV, and 2 % at 10 meV. The last one, at 2 keV, holds for all higher energies.
 */
export const BINS = 4800;
const BINS_PER_ROOT = BINS / 2000 ** 0.25;

export const binOf = (speed: number): number =>
  Math.min(BINS - 1, Math.sqrt(speed) * BINS_PER_ROOT) | 0;

/** The speed at the lower edge of a bin, or part of the way through it. */
export const speedOfBin = (bin: number): number => (bin * bin) / (BINS_PER_ROOT * BINS_PER_ROOT);

const energyOfBin = (bin: number): number => speedOfBin(bin + 0.5) * speedOfBin(bin + 0.5);

/** The molecules of one gas, tabulated for quick sampling. Speeds are relative to the molecule. */
export class Target {
  /** The electron's share of a change in relative velocity; the rest is the molecule's recoil. */
  readonly share: number;
  /** The rms of each component of a molecule's velocity, in an electron's √eV. */
  readonly thermalSpeed: number;
  /** Collisions per cm in each bin, and the elastic ones among them. */
  readonly totals = new Float64Array(BINS);
  private readonly elastic = new Float64Array(BINS);
  /**
   * For each bin and channel, the running sum of collisions per cm, and the parameter of the angular
   * distribution. A swarm visits few bins, so they are filled when it does.
   */
  private readonly sums: Float32Array;
  readonly shapes: Float32Array;
  private readonly isFilled = new Uint8Array(BINS);
  private readonly crossSections: Curve[];
  private readonly ratios: Curve[];

  /** The elastic channel comes first; `first` is its place among the channels of the medium. */
  constructor(
    readonly channels: readonly Channel[],
    readonly first: number,
    thermalEnergy: number,
  ) {
    const [{ massRatio }] = channels;
    this.share = 1 / (1 + massRatio);
    this.thermalSpeed = Math.sqrt((thermalEnergy * massRatio) / 2);
    this.sums = new Float32Array(BINS * channels.length);
    this.shapes = new Float32Array(BINS * channels.length);
    this.crossSections = channels.map(
      ({ energy, crossSection }) => new Curve(energy, crossSection),
    );
    this.ratios = channels.map(momentumRatioOf);
    channels.forEach((_, i) => this.addChannel(this.totals, i));
    this.addChannel(this.elastic, 0);
  }

  /** The channel at which the running sum passes `perCm`, which lies below the bin's total. */
  channelAt(bin: number, perCm: number): number {
    if (this.isFilled[bin] === 0) this.fill(bin);
    if (perCm < this.elastic[bin]) return 0;
    const start = bin * this.channels.length;
    let low = 0;
    let high = this.channels.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (perCm < this.sums[start + middle]) high = middle;
      else low = middle;
    }
    return high;
  }

  private addChannel(perCm: Float64Array, channel: number): void {
    const { loss, density } = this.channels[channel];
    const crossSection = this.crossSections[channel];
    for (let bin = BINS - 1; bin >= 0 && energyOfBin(bin) > loss; bin--) {
      perCm[bin] += density * crossSection.at(energyOfBin(bin));
    }
  }

  private fill(bin: number): void {
    const energy = energyOfBin(bin);
    let sum = 0;
    this.channels.forEach(({ loss, density, anisotropy }, i) => {
      const at = bin * this.channels.length + i;
      if (energy > loss) {
        sum += density * this.crossSections[i].at(energy);
        if (anisotropy)
          this.shapes[at] = shapeParameter(anisotropy.angular, this.ratios[i].at(energy));
      }
      this.sums[at] = sum;
    });
    this.isFilled[bin] = 1;
  }
}

export function targetsOf({ channels, thermalEnergy }: Medium): Target[] {
  return [...new Set(channels.map(({ gas }) => gas))].map((gas) => {
    const own = channels.filter((channel) => channel.gas === gas);
    return new Target(own, channels.indexOf(own[0]), thermalEnergy);
  });
}
