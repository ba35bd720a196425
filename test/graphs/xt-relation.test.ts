import { expect, test } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { runExample } from '../support/run-graph.ts';

test('the x(t) relation of the square cell depends on the angle only far from the wire', async () => {
  const { distance, time, time_at_45_degrees: slanted } = (await runExample('xt-relation')).outputs;
  expect(distance.length).toBe(40);
  expect(time.every((value, i) => i === 0 || value > time[i - 1])).toBe(true);
  expectClose(slanted[10], time[10], { rel: 0.002 });
  expectClose(time[20], 0.151, { rel: 0.03 });
  expect(slanted[39] / time[39]).toBeGreaterThan(1.15);
});
