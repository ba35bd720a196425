import { makeCell } from '../../physics/cell/make-cell.ts';
import { cellSchema } from '../../physics/cell/schema.ts';
import { defineNode } from '../../runtime/node.ts';
import { port } from '../ports.ts';

const { wires, rows, planes, tube, period } = cellSchema.shape;

export const cell = defineNode({
  type: 'CELL',
  summary: 'A chamber of wires, planes or a tube, all running along z.',
  help: 'Lengths are in cm, voltages in V and angles in degrees. Electrodes that share a label are read out together.',
  runsInCheck: true,
  inputs: {
    wires: port.data(wires.unwrap(), {
      optional: true,
      help: 'Each with x and y (or r and phi), diameter, voltage and label.',
    }),
    rows: port.data(rows.unwrap(), {
      optional: true,
      help: 'Evenly spaced wires: the first wire, a count, and the steps dx, dy (or dr, dphi) and dvoltage.',
    }),
    planes: port.data(planes.unwrap(), {
      optional: true,
      help: 'At most two an axis, each with axis, at, voltage and label, and optionally strips and pads.',
    }),
    tube: port.data(tube.unwrap(), {
      optional: true,
      help: 'Around the origin: radius, edges (0 for round, or 3 to 8), voltage and label.',
    }),
    period: port.data(period.unwrap(), {
      optional: true,
      help: 'The cell repeats after x or y; a polar cell or a round tube after phi.',
    }),
    coordinates: port.choice(['cartesian', 'polar'], {
      default: 'cartesian',
      help: 'A polar cell has planes of constant r and phi.',
    }),
    identifier: port.text({ optional: true, help: 'A name for the cell.' }),
  },
  outputs: { cell: port.cell() },
  run: (description) => ({ cell: makeCell(description) }),
});
