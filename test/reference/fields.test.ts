import { describe, expect, it } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { runNode } from '../support/run-node.ts';
import { procedureCases, readShared } from '../support/shared.ts';

const STATUS = { ok: /^Normal$/, wire: /^In .-wire \d+$/, outside: /^Outside plane$/ };

describe.each(readShared('reference/fields.json').cases)('$id', (reference) => {
  const { vAbs, eRel, eFloor } = reference.tolerance;
  const { cell } = runNode('CELL', reference.cell);
  const { field } = runNode('SOLVE_FIELD', { cell });

  it('has the type and the charges', () => {
    expect(runNode('GET_CELL_DATA', { cell }).cell_type.trim()).toBe(reference.cellType);
    expectClose(runNode('GET_WIRE_DATA', { cell }).q, reference.wireCharges ?? [], { abs: vAbs });
  });

  it('has the field, potential and status', () => {
    for (const { x, y, ex, ey, v, status } of reference.points) {
      const got = runNode('ELECTRIC_FIELD', { field, x, y });
      const where = `at ${x}, ${y}`;
      expect(got.status, where).toMatch(STATUS[status]);
      expectClose(got.v, v, { abs: vAbs }, where);
      const allowed = eRel * Math.hypot(ex, ey) + eFloor;
      expect(Math.hypot(got.ex - ex, got.ey - ey), where).toBeLessThanOrEqual(allowed);
    }
  });

  for (const { label, points } of reference.weighting ?? []) {
    it(`has the weighting field of "${label}"`, () => {
      for (const { x, y, z, w, wx, wy, wz } of points) {
        const got = runNode('WEIGHTING_FIELD_3', { field, electrodes: [label], x, y, z });
        const where = `at ${x}, ${y}, ${z}`;
        expectClose(got.v, w, { abs: Math.max(1e-5, eRel) }, where);
        const allowed = Math.max(1e-4, eRel) * (Math.hypot(wx, wy, wz) + 0.1);
        const error = Math.hypot(got.ex - wx, got.ey - wy, got.ez - wz);
        expect(error, where).toBeLessThanOrEqual(allowed);
      }
    });
  }
});

describe('the procedures of classic Garfield', () => {
  const cases = procedureCases('cell', 'field', 'signal').filter(({ procedure }) =>
    /^GET_(CELL|PERIODS|WIRE|._PLANE)|_FIELD(_3)?$|^INTEGRATE_/.test(procedure),
  );

  it.each(cases)('$id', ({ procedure, inputs, outputs, tolerance }) => {
    const { cell: description, ...given } = inputs;
    delete given.gas;
    const { cell } = runNode('CELL', description);
    if (procedure.startsWith('MAGNETIC')) {
      // Garfield gives hundredths of a tesla.
      const inTesla = Object.entries<number | number[]>(outputs).map(([name, b]) => [
        name,
        Array.isArray(b) ? b.map((each) => each / 100) : b / 100,
      ]);
      expectClose(runNode(procedure, given), Object.fromEntries(inTesla), tolerance);
    } else {
      const { field } = runNode('SOLVE_FIELD', { cell });
      const source = procedure.startsWith('GET_') ? { cell } : { field };
      expectClose(runNode(procedure, { ...source, ...given }), outputs, tolerance);
    }
  });
});
