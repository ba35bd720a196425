import { createHash } from 'node:crypto';
import { memoByIdentity } from '../numerics/memo.ts';

/** Identifies plain data by its content. Values are immutable, so each object is hashed once. */
export function hashOf(value: unknown): string {
  if (typeof value === 'object' && value !== null) return hashOfObject(value);
  if (typeof value === 'string') return JSON.stringify(value);
  return Object.is(value, -0) ? '-0' : String(value);
}

const hashOfObject = memoByIdentity((value: object): string => {
  const hash = createHash('sha256').update(value.constructor?.name ?? 'Object');
  if (ArrayBuffer.isView(value)) {
    hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  } else if (Array.isArray(value)) {
    hash.update(value.map(hashOf).join());
  } else {
    // The order of keys counts: a fit gives its parameters in the order of its start values.
    hash.update(Object.entries(value).flat().map(hashOf).join());
  }
  return hash.digest('hex');
});

/** About how much memory plain data takes. What two values share counts for both. */
export function bytesOf(value: unknown): number {
  if (typeof value === 'object' && value !== null) return bytesOfObject(value);
  return typeof value === 'string' ? 16 + 2 * value.length : 8;
}

const bytesOfObject = memoByIdentity((value: object): number => {
  if (ArrayBuffer.isView(value)) return 64 + value.byteLength;
  return Object.values(value).reduce((sum: number, member) => sum + bytesOf(member), 32);
});
