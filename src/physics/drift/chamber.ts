import type { Bounds } from '../cell/cell.ts';
import type { Field } from '../field/field.ts';
import type { Gas } from '../gas/gas.ts';

export interface Integration {
  /** The error allowed in one adaptive step, relative to the drift time and to the step's length. */
  readonly accuracy: number;
  /** An upper bound on adaptive steps, in cm, beside those that the field sets. */
  readonly maximumStep?: number;
  /** The same for Monte Carlo steps. */
  readonly monteCarloStep?: number;
  /** A line that needs more steps is given up. */
  readonly maximumSteps: number;
}

/** All that decides how a particle drifts. */
export interface Chamber {
  readonly kind: 'chamber';
  readonly field: Field;
  readonly gas: Gas;
  /** A uniform magnetic field, in tesla. */
  readonly b: readonly [x: number, y: number, z: number];
  /** The region to draw and to study: the area that was given, or else the box of the electrodes. */
  readonly area: Bounds;
  /** Where lines stop: the area that was given, or else well beyond the electrodes. */
  readonly limits: Bounds;
  readonly integration: Integration;
}
