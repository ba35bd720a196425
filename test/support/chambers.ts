import { runNode } from './run-node.ts';

export const SHIPPED_GAS = runNode('GAS_FILE', { path: 'data/ar93-co2-7-3bar.gas' }).gas;

export function chamberOf(cell, gas = SHIPPED_GAS, settings = {}) {
  const { field } = runNode('SOLVE_FIELD', { cell: runNode('CELL', cell).cell });
  return runNode('CHAMBER', { field, gas, ...settings }).chamber;
}

export function meanAndRms(values: ArrayLike<number>) {
  const all = Array.from(values);
  const mean = all.reduce((sum, value) => sum + value, 0) / all.length;
  const variance = all.reduce((sum, value) => sum + (value - mean) ** 2, 0) / all.length;
  return { mean, rms: Math.sqrt(variance), error: Math.sqrt(variance / all.length) };
}
