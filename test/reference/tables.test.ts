import fs from 'node:fs';
import { expect, test } from 'vitest';
import { toNested } from '../../src/numerics/matrix.ts';
import { runNode } from '../support/run-node.ts';
import { shared } from '../support/shared.ts';

test.each(fs.readdirSync(shared('files/nist')))(
  'the data of %s are found below its 60 lines of prose',
  (name) => {
    const path = shared(`files/nist/${name}`);
    const lines = fs.readFileSync(path, 'utf8').trim().split('\n').slice(60);
    const { matrix, table } = runNode('READ_TABLE', { path });
    expect(toNested(matrix)).toEqual(lines.map((line) => line.trim().split(/\s+/).map(Number)));
    expect(table.columns[0].name).toBe('y');
  },
);
