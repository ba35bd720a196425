import { expect, test } from 'vitest';
import { runNode } from '../support/run-node.ts';
import { procedureCases, shared } from '../support/shared.ts';

/** The right values, from the notes of the cases that show a bug. */
const CORRECTED = { 'string-delete.1': { output: 'abcghi' } };

const cases = procedureCases('string', 'service').filter(
  ({ procedure }) => procedure !== 'INQUIRE_MEMBER',
);

test.each(cases)('$id', ({ id, procedure, inputs, outputs, flag }) => {
  const given = inputs.file ? { file: shared(inputs.file) } : inputs;
  expect(runNode(procedure, given)).toMatchObject(flag === 'bug' ? CORRECTED[id] : outputs);
});
