import { LRUCache } from 'lru-cache';
import { bytesOf } from './hash.ts';

/** Plain data by key. A store may forget, and never fails. */
export interface Store<T> {
  get(key: string): T | undefined;
  set(key: string, value: T): unknown;
}

/** Forgets what was used least recently, so as to stay within a budget of bytes. */
export function memoryStore<T extends object>(budget: number): LRUCache<string, T> {
  return new LRUCache<string, T>({ maxSize: budget, sizeCalculation: bytesOf });
}
