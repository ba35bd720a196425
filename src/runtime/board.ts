import { Subject } from 'rxjs';
import type { NodeState } from './state.ts';

export type Done = Extract<NodeState, { status: 'done' }>;

/** The state of each node of the open graph, and the news of every change. */
export class Board {
  readonly changes = new Subject<{ node: string; state: NodeState }>();
  private readonly states = new Map<string, NodeState>();
  /** Each node's last result or error, which outlives a stale mark and whatever the cache forgets. */
  private readonly latest = new Map<string, NodeState & { key?: string }>();

  stateOf(node: string): NodeState | undefined {
    return this.states.get(node);
  }

  doneOf(node: string): Done | undefined {
    const state = this.states.get(node);
    return state?.status === 'done' ? state : undefined;
  }

  latestWith(node: string, key: string): NodeState | undefined {
    const latest = this.latest.get(node);
    return latest?.key === key ? latest : undefined;
  }

  set(node: string, state: NodeState): void {
    const before = this.states.get(node);
    if (before?.status === state.status && isSame(before, state)) return;
    this.states.set(node, state);
    if ('key' in state) this.latest.set(node, state);
    this.changes.next({ node, state });
  }

  /** Marks as stale whatever a stopped run has left running. */
  stop(): void {
    for (const [node, { status }] of this.states) {
      if (status === 'running') this.set(node, { status: 'stale' });
    }
  }

  forget(node: string): void {
    this.states.delete(node);
    this.latest.delete(node);
  }
}

function isSame(a: NodeState, b: NodeState): boolean {
  if (a.status === 'done' && b.status === 'done') return a.key === b.key;
  return a.status !== 'running' && JSON.stringify(a) === JSON.stringify(b);
}
