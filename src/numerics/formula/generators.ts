import { drawLandau } from '../landau.ts';
import type { Random } from '../random.ts';

/** A random generator. Parameters that make no distribution give NaN. */
export interface Generator {
  /** The values of the parameters that are left out. */
  readonly defaults: readonly number[];
  readonly draw: (random: Random, a: number, b: number) => number;
}

const gauss: Generator = {
  defaults: [0, 1],
  draw: (random, mean, sigma) => (sigma >= 0 ? mean + sigma * random.gaussian() : NaN),
};

const exponential: Generator = {
  defaults: [1],
  draw: (random, mean) => mean * random.exponential(),
};

const generators: Record<string, Generator> = {
  rnd_uniform: {
    defaults: [0, 1],
    draw: (random, low, high) => low + (high - low) * random.uniform(),
  },
  rnd_gauss: gauss,
  rnd_normal: gauss,
  rnd_exponential: exponential,
  rnd_exp: exponential,
  rnd_laplace: {
    defaults: [1],
    draw: (random, scale) => scale * (random.exponential() - random.exponential()),
  },
  rnd_poisson: { defaults: [1], draw: (random, mean) => random.poisson(mean) },
  rnd_binomial: {
    defaults: [1, 0.5],
    draw: (random, trials, p) =>
      trials >= 0 && p >= 0 && p <= 1 ? random.binomial(Math.round(trials), p) : NaN,
  },
  rnd_gamma: { defaults: [1], draw: (random, shape) => random.gamma(shape) },
  rnd_polya: { defaults: [0.5], draw: (random, theta) => random.gamma(1 + theta) / (1 + theta) },
  rnd_landau: { defaults: [], draw: drawLandau },
};

export const GENERATORS: ReadonlyMap<string, Generator> = new Map(Object.entries(generators));
