import { expect, test } from 'vitest';
import { decode, encode } from '../../src/host/protocol.ts';

test('a message keeps every bit of its numbers, in typed and plain arrays, short and long', () => {
  const odd = [NaN, Infinity, -Infinity, 0.1 + 0.2, 5e-324];
  const long = [...odd, ...Array.from({ length: 100 }, (_, i) => Math.sin(i))];
  const value = { odd, long, part: Float64Array.from(long).subarray(2, 7), mixed: [...long, 'x'] };
  expect(decode(encode({ type: 'reply', id: 1, value }))).toEqual({
    type: 'reply',
    id: 1,
    value: { ...value, part: long.slice(2, 7) },
  });
});
