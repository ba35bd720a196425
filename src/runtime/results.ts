import type { LRUCache } from 'lru-cache';
import { memoryStore, type Store } from './cache.ts';
import type { NodeType } from './catalogue.ts';
import { bytesOf } from './hash.ts';
import type { CachedResult } from './node.ts';
import type { Result } from './state.ts';

/** A result, and the node that first had it. */
export interface Entry extends Result {
  readonly node: string;
  readonly type: string;
}

/** Results by the key of their inputs: in memory within a budget, and the costly ones on disk. */
export class ResultCache {
  private readonly memory: LRUCache<string, Entry>;

  constructor(
    budgetInBytes: number,
    private readonly disk?: Store<Entry>,
  ) {
    this.memory = memoryStore(budgetInBytes);
  }

  get(key: string, node: string, type: NodeType): Result | undefined {
    const entry = this.memory.get(key) ?? (type.costly ? this.disk?.get(key) : undefined);
    if (!entry) return undefined;
    this.memory.set(key, entry);
    // Another node with the same type and inputs may have left it.
    const warnings = entry.warnings.map((warning) =>
      warning.node === entry.node ? { ...warning, node } : warning,
    );
    return { outputs: entry.outputs, warnings, seconds: entry.seconds };
  }

  set(key: string, node: string, type: NodeType, result: Result): void {
    if (type.volatile || type.writes) return;
    const entry = { ...result, node, type: type.type };
    this.memory.set(key, entry);
    if (type.costly) this.disk?.set(key, entry);
  }

  list(): CachedResult[] {
    const entries = [...this.memory.values()];
    return entries.map(({ node, type, outputs }) => ({ node, type, bytes: bytesOf(outputs) }));
  }
}
