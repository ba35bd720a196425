import { memoByIdentity } from '../../numerics/memo.ts';
import { labelsIn } from '../cell/labels.ts';
import { probeOf, type Field } from '../field/field.ts';
import type { WeightingProbe } from '../field/probe.ts';
import type { Coupling } from './signals.ts';

/** A group of electrodes that are read out together. */
export interface Readout {
  readonly labels: readonly string[];
  readonly weighting: WeightingProbe;
  /** How a particle that ends with this status couples to the group. */
  coupling(status: number): Coupling;
}

const known = memoByIdentity<Field, Map<string, Readout>>(() => new Map());

/** `group` is one label, labels between commas, or one-letter labels in a row: "pq". */
export function readoutOf(field: Field, group: string): Readout {
  const readouts = known(field);
  const readout = readouts.get(group) ?? makeReadout(field, group);
  readouts.set(group, readout);
  return readout;
}

function makeReadout(field: Field, group: string): Readout {
  const probe = probeOf(field);
  const labels = labelsIn(group, probe.labels);
  return {
    labels,
    weighting: probe.weighting(labels),
    coupling: (status) => {
      const label = probe.labelOf(status);
      return label !== undefined && labels.includes(label) ? 'direct' : 'cross';
    },
  };
}
