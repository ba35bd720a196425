import { InputError } from '../../numerics/errors.ts';
import type { Positions } from '../track/track.ts';
import type { Chamber } from './chamber.ts';
import type { Path } from './path.ts';

export type Particle = 'electron' | 'positron' | 'ion' | 'negative ion';

/** In elementary charges. */
export const CHARGES: Readonly<Record<Particle, 1 | -1>> = {
  electron: -1,
  positron: 1,
  ion: 1,
  'negative ion': -1,
};

export function isIon(particle: Particle): boolean {
  return particle === 'ion' || particle === 'negative ion';
}

/** `adaptive` lines are mean paths, `monte-carlo` lines diffuse, `sampled` lines have only ends. */
export type Technique = 'adaptive' | 'monte-carlo' | 'sampled';

/** Many paths in one: line i has the points from `offsets[i]` up to `offsets[i + 1]`. */
export interface Paths extends Path {
  readonly offsets: Uint32Array;
}

/** A batch of drift lines of one kind of particle, as columns with one element a line. */
export interface Lines {
  readonly kind: 'lines';
  readonly chamber: Chamber;
  readonly particle: Particle;
  readonly technique: Technique;
  /** The shape of the matrix of starting points; empty for one point given as numbers. */
  readonly shape: readonly number[];
  readonly start: Positions;
  /** The drift time is `end.t - start.t`. */
  readonly end: Positions;
  /** How each line ended, as a code of physics/field/status.ts. */
  readonly status: Float64Array;
  readonly paths?: Paths;
}

export function newPositions(count: number): Positions {
  const column = (): Float64Array => new Float64Array(count);
  return { x: column(), y: column(), z: column(), t: column() };
}

export function driftTimes({ start, end }: Lines): Float64Array {
  return end.t.map((t, i) => t - start.t[i]);
}

/** The path of the line numbered `index`, from 0. It shares the batch's memory. */
export function pathOf({ paths }: Pick<Lines, 'paths'>, index: number): Path {
  if (!paths) {
    throw new InputError(
      'these lines have end points but no paths; take them from DRIFT_ELECTRON or DRIFT_MC_ELECTRON',
      { port: 'lines' },
    );
  }
  const part = (column: Float64Array): Float64Array =>
    column.subarray(paths.offsets[index], paths.offsets[index + 1]);
  const { x, y, z, t, vx, vy, vz } = paths;
  return {
    x: part(x),
    y: part(y),
    z: part(z),
    t: part(t),
    vx: part(vx),
    vy: part(vy),
    vz: part(vz),
  };
}
