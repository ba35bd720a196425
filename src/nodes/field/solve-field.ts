import { solveField } from '../../physics/field/solve.ts';
import { warnOfThickWires } from '../../physics/field/thick-wires.ts';
import { defineNode } from '../../runtime/node.ts';
import { port } from '../ports.ts';

export const solveFieldNode = defineNode({
  type: 'SOLVE_FIELD',
  summary: 'The electric field of a cell.',
  help: 'Each wire is a line charge that gives its surface the right mean potential. Without plane or tube the charges sum to zero. A change of voltage alone reuses the earlier solution.',
  inputs: { cell: port.cell() },
  outputs: { field: port.field() },
  run({ cell }, { warn }) {
    const field = solveField(cell);
    warnOfThickWires(field, warn);
    return { field };
  },
});
