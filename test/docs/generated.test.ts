import { expect, test } from 'vitest';
import { z } from 'zod';
import { graphSchema } from '../../src/runtime/document/graph.ts';
import { nodeReference } from './node-reference.ts';

// `npm run docs` writes these files anew.

test('the node reference is that of the definitions', async () => {
  await expect(nodeReference()).toMatchFileSnapshot('../../docs/nodes.md');
});

test('the JSON Schema is that of the graph document', async () => {
  const schema = z.toJSONSchema(graphSchema, { io: 'input', target: 'draft-7' });
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(
    '../../graph.schema.json',
  );
});
