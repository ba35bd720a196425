import { batchOf } from '../../numerics/broadcast.ts';
import { InputError } from '../../numerics/errors.ts';
import type { Numbers } from '../../numerics/matrix.ts';
import { pointStatusCode, pointStatusText, probeOf } from '../../physics/field/field.ts';
import type { Field } from '../../physics/field/field.ts';
import { newVector } from '../../physics/field/probe.ts';
import { defineNode, type Context, type OutputsOf } from '../../runtime/node.ts';
import { port } from '../ports.ts';
import { planePoint, spacePoint } from './point-ports.ts';

const component = port.numbers({ unit: 'V/cm' });

const outputs = {
  ex: component,
  ey: component,
  ez: component,
  e: port.numbers({ unit: 'V/cm', help: 'The strength of the field.' }),
  v: port.numbers({ unit: 'V', optional: true, help: 'The potential.' }),
  status: port.status({
    help: 'For a matrix: 0 in the gas, the number of a wire, -4 behind a plane or tube, -5 in a material, -6 off the mesh.',
  }),
};

const help = 'Inside or behind a conductor the field is 0 and the potential is its voltage.';

function fieldAt(field: Field, point: Numbers[], { wants }: Context): OutputsOf<typeof outputs> {
  const probe = probeOf(field);
  const { size, columns, shaped } = batchOf(point);
  const [x, y, z] = columns;
  const [ex, ey, ez, e, codes] = Array.from({ length: 5 }, () => new Float64Array(size));
  const out = newVector();
  for (let i = 0; i < size; i++) {
    const status = probe.field(x[i], y[i], z[i], out);
    ex[i] = out.x;
    ey[i] = out.y;
    ez[i] = out.z;
    e[i] = Math.sqrt(out.x * out.x + out.y * out.y + out.z * out.z);
    if (status !== 0) codes[i] = pointStatusCode(field, status);
  }
  const status = shaped(codes);
  return {
    ex: shaped(ex),
    ey: shaped(ey),
    ez: shaped(ez),
    e: shaped(e),
    v: wants('v') ? shaped(x.map((_, i) => probe.potential(x[i], y[i], z[i]))) : undefined,
    status: typeof status === 'number' ? pointStatusText(field, status) : status,
  };
}

export const electricField = defineNode({
  type: 'ELECTRIC_FIELD',
  aliases: ['EFIELD'],
  summary: 'The electric field and the potential at points (x, y), with z = 0.',
  help,
  inputs: { field: port.field(), ...planePoint },
  outputs,
  run: ({ field, x, y }, context) => fieldAt(field, [x, y, 0], context),
});

export const electricField3 = defineNode({
  type: 'ELECTRIC_FIELD_3',
  aliases: ['EFIELD3'],
  summary: 'The electric field and the potential at points (x, y, z).',
  help,
  inputs: { field: port.field(), ...spacePoint },
  outputs,
  run: ({ field, x, y, z }, context) => fieldAt(field, [x, y, z], context),
});

export const forceField = defineNode({
  type: 'FORCE_FIELD',
  summary: 'The electric field without the test for being inside a conductor.',
  help: 'Inside a wire this is the field of the line charge at its centre, and behind a plane that of the mirror images. Meant for checks.',
  inputs: { field: port.field(), ...planePoint },
  outputs: { ex: component, ey: component },
  run({ field, ...point }) {
    const probe = probeOf(field);
    const { size, columns, shaped } = batchOf([point.x, point.y]);
    const [x, y] = columns;
    const [ex, ey] = [new Float64Array(size), new Float64Array(size)];
    const out = newVector();
    for (let i = 0; i < size; i++) {
      probe.forceField(x[i], y[i], 0, out);
      if (!Number.isFinite(out.x + out.y)) {
        throw new InputError(`the field is infinite at (${x[i]}, ${y[i]}), on a line charge`);
      }
      ex[i] = out.x;
      ey[i] = out.y;
    }
    return { ex: shaped(ex), ey: shaped(ey) };
  },
});
