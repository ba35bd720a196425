import type { Remark } from '../state.ts';
import type { Range } from './compile.ts';

export interface Tallied extends Remark {
  readonly count: number;
  /** Whether later ones had other figures than this, the first. */
  readonly varied: boolean;
}

/** Counts warnings that differ only in their figures, so that a loop does not flood the log. */
export class Tally {
  private readonly kinds = new Map<string, Tallied>();

  add(warning: Tallied): void {
    const kind = kindOf(warning);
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

export function inWords(warning: Tallied, loop: string, { first, end }: Range): Remark {
  const { node, message, count, varied } = warning;
  const iterations = end - first;
  const times = count === 1 ? 'once' : `${count} times`;
  const when = iterations === 1 ? `iteration ${end}` : `${iterations} iterations`;
  const figures = varied ? '; these are the figures of the first' : '';
  return {
    node,
    message: `${message} (${times} in ${when} of "${loop}"${figures})`,
    tally: { kind: kindOf(warning), iterations },
  };
}

/** Drops what the run of one iteration repeats of the warnings of the whole loop. */
export function withoutEchoes(remarks: readonly Remark[]): Remark[] {
  const ofWholeLoops = remarks.flatMap(({ tally }) =>
    tally && tally.iterations > 1 ? tally.kind : [],
  );
  return remarks.filter(
    ({ tally }) => tally?.iterations !== 1 || !ofWholeLoops.includes(tally.kind),
  );
}

function kindOf({ node, message }: Remark): string {
  return `${node} ${message.replace(/-?\d[\d.]*(e[-+]?\d+)?/g, '#')}`;
}
