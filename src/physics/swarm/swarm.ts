import { electronsGained } from './cross-sections.ts';
import type { Medium } from './medium.ts';

/**
 * Flux coefficients average the electrons' velocities. Bulk ones follow the centre and the width of
 * the swarm, which ionisation and attachment also shift.
 */
export type Definition = 'flux' | 'bulk';

/** Along the drift that E alone gives, along the part of B that is normal to E, and along E × B. */
export type Triple = readonly [number, number, number];

/** What electrons do in one uniform field. */
export interface Swarm {
  /** eV. */
  readonly meanEnergy: number;
  /** cm/µs. */
  readonly velocity: Triple;
  /** The diagonal of the diffusion tensor, in cm²/µs. */
  readonly diffusion: Triple;
  /** The sum of the tensor's two elements that link E with E × B. */
  readonly hallDiffusion: number;
  /** For each channel, collisions per µs of an electron in a swarm that grows in time. */
  readonly rates: Float64Array;
  /** For each channel, collisions per cm of drift in a steady stream: Townsend's experiment. */
  readonly perCm: Float64Array;
  /** False if attachment leaves no steady stream, and `perCm` is an estimate from `rates`. */
  readonly isSteady: boolean;
  /** The share of electrons that run away while the field supplies their mean energy. */
  readonly runaways: number;
}

/** Why there is no result at some field, as the end of a sentence. */
export interface Failure {
  readonly failure: string;
}

/** An electron that passes this energy, in eV, has run away from the swarm and is not followed. */
export const RUNAWAY_ENERGY = 1000;

/** With this share of runaways, leaving them out lowers the longitudinal diffusion by 2 % or so. */
export const NOTABLE_RUNAWAYS = 1e-5;

/** With this share it lowers the drift velocity as much, and there is no swarm to speak of. */
export const TOO_MANY_RUNAWAYS = 1e-3;

/** Beyond this many e-folds of loss while the field supplies the mean energy, no stream is steady. */
export const STRONG_ATTACHMENT = 0.3;

export const RUNS_AWAY: Failure = { failure: 'too many electrons run away' };
export const NO_EQUILIBRIUM: Failure = {
  failure: 'the swarm finds no equilibrium, as when attachment outpaces relaxation',
};

/** The electrons made by ionisation and those lost to attachment, from the rate of each channel. */
export function gainAndLoss(medium: Medium, rates: Float64Array): { gain: number; loss: number } {
  let [gain, loss] = [0, 0];
  medium.channels.forEach((channel, i) => {
    const electrons = electronsGained(channel) * rates[i];
    if (channel.kind === 'attachment') loss -= electrons;
    else gain += electrons;
  });
  // Where a distribution has all but vanished, rounding can leave it just below zero.
  return { gain: Math.max(0, gain), loss: Math.max(0, loss) };
}
