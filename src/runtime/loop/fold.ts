const FAN_IN = 16;

/**
 * Merges parts in a tree whose shape depends on their number alone. Rounding is therefore the same
 * in every run, little is held at a time, and nothing is copied more than a few times.
 */
export class Fold {
  /** Level n holds mergers of FAN_IN^n parts. */
  private readonly levels: unknown[][] = [];

  constructor(private readonly merge: (parts: unknown[]) => unknown) {}

  add(part: unknown, level = 0): void {
    const waiting = (this.levels[level] ??= []);
    if (waiting.push(part) < FAN_IN) return;
    this.levels[level] = [];
    this.add(this.merge(waiting), level + 1);
  }

  /** The merger of all parts so far, of which there must be one. */
  total(): unknown {
    const parts = this.levels.toReversed().flat();
    return parts.length === 1 ? parts[0] : this.merge(parts);
  }
}
