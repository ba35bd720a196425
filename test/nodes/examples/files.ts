import fs from 'node:fs';
import { expect } from 'vitest';
import { expectClose } from '../../support/expect-close.ts';
import { runNode } from '../../support/run-node.ts';
import { scratchFile } from '../../support/scratch.ts';

const histogram = { min: 0, max: 3, contents: [1, 4, 2], overflow: 1, entries: 8 };
const matrix = [
  [1, 2, 3],
  [4, 5, -6],
];

const textOf = ({ file }) => fs.readFileSync(file, 'latin1');
const histogramLibrary = () =>
  runNode('WRITE_HISTOGRAM', { histogram, file: scratchFile('h.lib'), remark: 'Run 7' });
const matrixLibrary = () => runNode('WRITE_MATRIX', { matrix, file: scratchFile('m.lib') });
const table = () => runNode('READ_TABLE', { path: scratchFile('t.csv', 't [ns];v\n1,5;2\n3;4\n') });

export const examples = {
  WRITE_HISTOGRAM: () =>
    expect(textOf(histogramLibrary())).toContain('         2 0.40000000E+01\n'),
  GET_HISTOGRAM: () =>
    expectClose(runNode('GET_HISTOGRAM', { file: histogramLibrary().file }).histogram, histogram),
  WRITE_MATRIX: () => expect(textOf(matrixLibrary())).toContain(' 0.30000000E+01-0.60000000E+01\n'),
  GET_MATRIX: () =>
    expectClose(runNode('GET_MATRIX', { file: matrixLibrary().file }).matrix, matrix),
  INQUIRE_MEMBER: () => {
    const { file } = histogramLibrary();
    expect(runNode('INQUIRE_MEMBER', { file, type: 'hist' })).toMatchObject({
      exists: true,
      remark: 'Run 7',
    });
    expect(runNode('INQUIRE_MEMBER', { file: scratchFile('absent.lib') }).exists).toBe(false);
  },
  WRITE_HISTOGRAM_RZ: () => {
    const text = textOf(
      runNode('WRITE_HISTOGRAM_RZ', { histogram, file: scratchFile('h.rz'), title: 'Times' }),
    );
    expect(text).toHaveLength(4 * 4096);
    expect(text).toMatch(/HCO1.*HID1.*Times {3}/s);
  },
  READ_TABLE: () =>
    expectClose(table().matrix, [
      [1.5, 2],
      [3, 4],
    ]),
  TABLE_COLUMN: () => {
    expectClose(runNode('TABLE_COLUMN', { table: table().table, column: 'T' }), {
      values: [1.5, 3],
      unit: 'ns',
    });
  },
  WRITE_TABLE: () => {
    const inputs = { path: scratchFile('out.csv'), columns: ['x', 'y'], x: [1, 2], y: [0.5, -3] };
    expect(textOf(runNode('WRITE_TABLE', inputs))).toBe('x,y\n1,0.5\n2,-3\n');
  },
};
