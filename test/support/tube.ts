import { runNode } from './run-node.ts';

/** The drift tube of the main job. */
export const TUBE = { wireRadius: 0.0025, radius: 1.46, voltage: 3080 };

let chamber;

export function chamberOf(cell, inputs = {}) {
  const { gas } = runNode('GAS_FILE', {
    path: 'data/ar93-co2-7-3bar.gas',
    ion_mobility: 'data/ion-mobility.json',
  });
  const { field } = runNode('SOLVE_FIELD', { cell: runNode('CELL', cell).cell });
  return runNode('CHAMBER', { field, gas, ...inputs }).chamber;
}

export function tubeChamber() {
  return (chamber ??= chamberOf({
    wires: [{ x: 0, y: 0, diameter: 2 * TUBE.wireRadius, voltage: TUBE.voltage, label: 's' }],
    tube: { radius: TUBE.radius, edges: 0, voltage: 0, label: 't' },
  }));
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
