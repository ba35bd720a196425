import type { Remark } from '../state.ts';

export interface Tallied extends Remark {
  readonly count: number;
  /** Whether later ones had other figures than this, the first. */
  readonly varied: boolean;
}

/** Counts warnings that differ only in their figures, so that a loop does not flood the log. */
export class Tally {
  private readonly kinds = new Map<string, Tallied>();

  add(warning: Tallied): void {
    const kind = `${warning.node} ${warning.message.replace(/-?\d[\d.]*(e[-+]?\d+)?/g, '#')}`;
    const first = this.kinds.get(kind);
    const varied = warning.varied || first?.varied || first?.message !== warning.message;
    this.kinds.set(
      kind,
      first ? { ...first, count: first.count + warning.count, varied } : warning,
    );
  }

  /** Gives the counts, and starts again. */
  take(): Tallied[] {
    const warnings = [...this.kinds.values()];
    this.kinds.clear();
    return warnings;
  }
}

export function once(node: string, message: string): Tallied {
  return { node, message, count: 1, varied: false };
}

export function inWords({ node, message, count, varied }: Tallied, loop: string): Remark {
  const times = count === 1 ? 'once' : `${count} times`;
  const figures = varied ? '; these are the figures of the first' : '';
  return { node, message: `${message} (${times} in the loop "${loop}"${figures})` };
}
