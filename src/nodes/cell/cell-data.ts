import { boundsOf } from '../../physics/cell/bounds.ts';
import { DEGREE, type Cell } from '../../physics/cell/cell.ts';
import { cellTypeOf, spansOf, type Span } from '../../physics/cell/spans.ts';
import { defineNode, type NodeDefinition, type Ports, type Values } from '../../runtime/node.ts';
import { port } from '../ports.ts';

const inputs = { cell: port.cell() };
const length = port.number({ unit: 'cm' });

function coordinatesOf({ tube, coordinates }: Cell): string {
  if (tube) return 'Tube';
  return coordinates === 'polar' ? 'Polar' : 'Cartesian';
}

export const getCellData = defineNode({
  type: 'GET_CELL_DATA',
  summary: 'The number of wires of a cell, its symmetry and its name.',
  inputs,
  outputs: {
    number_of_wires: port.number(),
    cell_type: port.text({ help: "Garfield's class, A to D3, padded to three characters." }),
    coordinates: port.text({ help: 'Cartesian, Polar or Tube.' }),
    identifier: port.text(),
  },
  run: ({ cell }) => ({
    number_of_wires: cell.wires.length,
    cell_type: cellTypeOf(cell).padEnd(3),
    coordinates: coordinatesOf(cell),
    identifier: cell.identifier,
  }),
});

export const getCellSize = defineNode({
  type: 'GET_CELL_SIZE',
  summary: 'The box around the electrodes of a cell.',
  help: 'It holds at least one period, and 1.1 times the radius of a tube. It is Cartesian, in a polar cell too; z spans the longest wire.',
  inputs,
  outputs: { xmin: length, ymin: length, zmin: length, xmax: length, ymax: length, zmax: length },
  run: ({ cell }) => boundsOf(cell),
});

export const getPeriods = defineNode({
  type: 'GET_PERIODS',
  summary: 'Whether a cell repeats, and after what length.',
  inputs,
  outputs: {
    yesno_x: port.boolean(),
    length_x: port.number({ unit: 'cm', help: '0 without a period.' }),
    yesno_y: port.boolean(),
    length_y: port.number({
      unit: 'cm',
      help: 'In a polar cell or tube, that in phi, in radians.',
    }),
  },
  run({ cell }) {
    const { x = 0, y = 0, phi } = cell.period;
    const { lower, upper } = spansOf(cell)[1];
    // A polar cell closes on itself after one turn, unless it is a wedge.
    const turn = cell.coordinates === 'polar' && lower === upper ? 360 : 0;
    const length_y = y || (phi ?? turn) * DEGREE;
    return { yesno_x: x > 0, length_x: x, yesno_y: length_y > 0, length_y };
  },
});

/** The manual spells the label of an x plane `label_1` and that of a y plane `label1`. */
function planeData(axis: 'x' | 'y', polar: string): NodeDefinition {
  const name = axis.toUpperCase();
  const labelPorts = (n: number): string[] =>
    axis === 'x' ? [`label_${n}`, `label${n}`] : [`label${n}`, `label_${n}`];

  const portsOfPlane = (n: number, which: string): Ports => ({
    [`yn_${n}`]: port.boolean({ help: `Whether there is ${which} plane.` }),
    [`${axis}_${n}`]: port.number({ optional: true, unit: 'cm', help: `If polar, ${polar}.` }),
    [`v_${n}`]: port.number({ optional: true, unit: 'V' }),
    [labelPorts(n)[0]]: port.text({ optional: true, aliases: [labelPorts(n)[1]] }),
  });

  const dataOfPlane = (n: number, { lower, upper, min, max }: Span): Values => {
    const plane = n === 1 ? lower : upper;
    if (!plane) return { [`yn_${n}`]: false };
    return {
      [`yn_${n}`]: true,
      [`${axis}_${n}`]: n === 1 ? min : max,
      [`v_${n}`]: plane.voltage,
      [labelPorts(n)[0]]: plane.label.toUpperCase(),
    };
  };

  return defineNode({
    type: `GET_${name}_PLANE_DATA`,
    aliases: [`GET_${name}_PLANES`],
    summary: `The planes of a cell at constant ${axis}.`,
    help: 'Plane 1 bounds the gas from below and plane 2 from above. A plane across a period is both.',
    inputs,
    outputs: { ...portsOfPlane(1, 'a lower'), ...portsOfPlane(2, 'an upper') },
    run({ cell }) {
      const span = spansOf(cell)[axis === 'x' ? 0 : 1];
      return { ...dataOfPlane(1, span), ...dataOfPlane(2, span) };
    },
  });
}

export const getPlaneData = [planeData('x', 'ln(r / cm)'), planeData('y', 'phi in radians')];
