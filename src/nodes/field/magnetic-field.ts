import { z } from 'zod';
import { batchOf } from '../../numerics/broadcast.ts';
import { InputError } from '../../numerics/errors.ts';
import type { Numbers } from '../../numerics/matrix.ts';
import { defineNode, type InputsOf, type OutputsOf } from '../../runtime/node.ts';
import { port } from '../ports.ts';
import { planePoint, spacePoint } from './point-ports.ts';

const source = {
  chamber: port.chamber({ optional: true }),
  b: port.data(z.tuple([z.number(), z.number(), z.number()]), {
    optional: true,
    unit: 'T',
    help: 'A uniform field [bx, by, bz], in place of a chamber.',
  }),
};

const component = port.numbers({ unit: 'T' });
const outputs = {
  bx: component,
  by: component,
  bz: component,
  b: port.numbers({ unit: 'T', help: 'The strength of the field.' }),
};

const help = 'The field is uniform. It comes in tesla, where Garfield has units of 0.01 T.';

function fieldAt(inputs: InputsOf<typeof source>, point: Numbers[]): OutputsOf<typeof outputs> {
  const b = inputs.b ?? inputs.chamber?.b;
  if (!b) throw new InputError('needs a chamber, or else the input "b"', { port: 'chamber' });
  const { size, shaped } = batchOf(point);
  const uniform = (value: number): Numbers => shaped(new Float64Array(size).fill(value));
  return { bx: uniform(b[0]), by: uniform(b[1]), bz: uniform(b[2]), b: uniform(Math.hypot(...b)) };
}

export const magneticField = defineNode({
  type: 'MAGNETIC_FIELD',
  aliases: ['BFIELD'],
  summary: 'The magnetic field at points (x, y).',
  help,
  inputs: { ...source, ...planePoint },
  outputs,
  run: (inputs) => fieldAt(inputs, [inputs.x, inputs.y]),
});

export const magneticField3 = defineNode({
  type: 'MAGNETIC_FIELD_3',
  aliases: ['BFIELD3'],
  summary: 'The magnetic field at points (x, y, z).',
  help,
  inputs: { ...source, ...spacePoint },
  outputs,
  run: (inputs) => fieldAt(inputs, [inputs.x, inputs.y, inputs.z]),
});
