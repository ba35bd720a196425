/** Each reader at a large usual size and at ten times that: the cost should grow tenfold. */
import { readGas } from '../src/formats/gas/read.ts';
import { writeGasBody } from '../src/formats/gas/write.ts';
import { openMember } from '../src/formats/library/members.ts';
import { readMatrixBody, writeMatrixBody } from '../src/formats/library/values.ts';
import { appendMember } from '../src/formats/library/write.ts';
import { writeCsv } from '../src/formats/table/csv.ts';
import { readTable } from '../src/formats/table/read.ts';
import { vector } from '../src/numerics/matrix.ts';
import { gasFromColumns } from '../src/physics/gas/build.ts';
import { cpuSeconds, figure, type Benchmarks, type Row } from './harness.ts';

const ignore = (): void => undefined;
const rising = (length: number): Float64Array => Float64Array.from({ length }, (_, i) => 1 + i / 8);

function scaling(
  name: string,
  usual: number,
  write: (size: number) => string,
  count: (text: string) => number,
): Row[] {
  const [small, large] = [usual, 10 * usual].map((size) => {
    const text = write(size);
    return {
      ok: count(text) === size,
      megabytes: text.length / 1e6,
      seconds: cpuSeconds(() => count(text)),
    };
  });
  const growth = large.seconds / small.seconds;
  return [
    {
      name: `reading ${10 * usual} ${name} (${figure(large.megabytes)} MB)`,
      measured: `${figure(large.seconds)} s, ${figure(growth)}× the time of ${usual}`,
      target: 'under 20×',
      met: growth < 20,
      accuracy: { text: 'all were read', ok: small.ok && large.ok },
    },
  ];
}

function csv(rows: number): string {
  return writeCsv({
    kind: 'table',
    columns: ['x', 'y', 'z'].map((name) => ({ name, values: rising(rows) })),
  });
}

function gasFile(points: number): string {
  const [fields, columns] = [rising(points), { velocityE: rising(points) }];
  const gas = gasFromColumns({
    components: { Ar: 1 },
    pressure: 760,
    temperature: 293,
    fields,
    columns,
  });
  return writeGasBody(gas, 12, ignore).join('\n');
}

function library(elements: number): string {
  const body = writeMatrixBody(vector(rising(elements)));
  return appendMember(
    '',
    { type: 'MATRIX', name: 'M', remark: '', created: new Date(), body },
    false,
    ignore,
  );
}

export const benchmarks: Benchmarks = {
  'read-table': () =>
    scaling('rows of CSV', 30_000, csv, (text) => readTable(text, {}, ignore).lines.length),
  'read-gas': () =>
    scaling(
      'points of a gas table',
      2000,
      gasFile,
      (text) => readGas(text, {}, ignore).grid.reducedFields.length,
    ),
  'read-library': () =>
    scaling('elements of a library matrix', 100_000, library, (text) => {
      return readMatrixBody(openMember(text, { type: 'MATRIX' }, ignore), ignore).data.length;
    }),
};
