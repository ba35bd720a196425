import { expect, test } from 'vitest';
import { catalogue } from '../support/run-node.ts';
import { procedureFamilies } from '../support/shared.ts';

test('each of Garfield’s procedures but the three of field maps is a node of its own name, in its family', () => {
  const wanted = [...procedureFamilies()].filter(([name]) => !name.startsWith('MAP_'));
  const found = wanted.map(([name]) => [catalogue.find(name)?.type, catalogue.find(name)?.family]);
  expect(wanted).toHaveLength(169);
  expect(found).toEqual(wanted);
});
