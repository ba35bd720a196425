import fs from 'node:fs';
import path from 'node:path';
import { readGas } from '../src/formats/gas/read.ts';
import { plotOf } from '../src/nodes/views/index.ts';
import { evenlySpaced } from '../src/numerics/spacing.ts';
import { makeCell } from '../src/physics/cell/make-cell.ts';
import { makeChamber } from '../src/physics/drift/chamber.ts';
import { driftLines } from '../src/physics/drift/drift.ts';
import { newPositions, type Lines } from '../src/physics/drift/lines.ts';
import { solveField } from '../src/physics/field/solve.ts';
import type { Gas } from '../src/physics/gas/gas.ts';
import { EMPTY_PLOT } from '../src/plot/compose.ts';
import { packageRoot } from '../src/runtime/files.ts';
import { cpuSeconds, figure, type Benchmarks, type Row } from './harness.ts';

/** Sense and field wires in turn between two planes, with 50 electrons drifting on to them. */
function twentyWires(gas: Gas): Lines {
  const wires = Array.from(evenlySpaced(-1.9, 1.9, 20), (x, i) => ({
    x,
    y: 0,
    diameter: 0.005,
    voltage: i % 2 ? 0 : 2000,
  }));
  const planes = [-0.6, 1.2].map((at) => ({ axis: 'y' as const, at, voltage: at > 0 ? -800 : 0 }));
  const chamber = makeChamber(solveField(makeCell({ wires, planes })), gas);
  const starts = { ...newPositions(50), x: evenlySpaced(-1.8, 1.8, 50) };
  starts.y.fill(1.1);
  return driftLines(chamber, 'electron', starts);
}

function row(name: string, work: () => unknown): Row {
  return { name, measured: `${figure(1000 * cpuSeconds(work, 20))} ms` };
}

export const benchmarks: Benchmarks = {
  plot: async () => {
    const { toSvg } = await import('../src/plot/svg.ts');
    const text = fs.readFileSync(path.join(packageRoot(), 'data/ar93-co2-7-3bar.gas'), 'utf8');
    const lines = twentyWires(readGas(text, {}, () => undefined));
    const plot = plotOf(lines) ?? EMPTY_PLOT;
    return [
      row('contours of 20 wires', () => plotOf(lines.chamber.field)),
      row('contours with 50 drift lines', () => plotOf(lines)),
      row('that plot as SVG', () => toSvg(plot)),
    ];
  },
};
