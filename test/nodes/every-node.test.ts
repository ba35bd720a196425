import { expect, test } from 'vitest';
import { catalogue, typesRun } from '../support/run-node.ts';

const modules = import.meta.glob('./examples/*.ts', { eager: true });
const examples = Object.assign({}, ...Object.values(modules).map((module) => module.examples));

test.each(catalogue.names())('%s runs, and gives the expected result', async (type) => {
  expect(Object.keys(examples), 'test/nodes/examples has no entry for it').toContain(type);
  typesRun.clear();
  const before = expect.getState().assertionCalls;
  await examples[type]();
  const checks = expect.getState().assertionCalls - before;
  expect(checks, 'its example checks nothing').toBeGreaterThan(0);
  expect(typesRun).toContain(type);
});
