// Positions count whole characters, from 1.

export function portion(string: string, start: number, end: number): string {
  const [first, last] = [Math.max(1, Math.min(start, end)), Math.max(0, start, end)];
  const characters = [...string].slice(first - 1, last);
  return (start > end ? characters.reverse() : characters).join('');
}

export function withoutPortion(string: string, start: number, end: number): string {
  const isKept = (position: number): boolean =>
    position < Math.min(start, end) || position > Math.max(start, end);
  return [...string].filter((_, i) => isKept(i + 1)).join('');
}

/** 0 if the substring is empty or absent. */
export function position(string: string, substring: string): number {
  const index = substring ? string.indexOf(substring) : -1;
  return index < 0 ? 0 : [...string.slice(0, index)].length + 1;
}

/** Blanks, commas, colons and equals signs separate words; quotes group them. */
export function words(string: string): string[] {
  const found = string.matchAll(/"([^"]*)"?|'([^']*)'?|([^\s,:=]+)/g);
  return Array.from(found, ([, double, single, bare]) => double ?? single ?? bare);
}

/** Each piece between hyphens may be cut short after the `#` of the pattern's piece. */
export function abbreviates(string: string, pattern: string): boolean {
  const [pieces, models] = [string.split('-'), pattern.split('-')];
  const fits = (piece: string, model: string): boolean =>
    model.replace('#', '').startsWith(piece) && piece.startsWith(model.split('#')[0]);
  if (pieces.length > models.length) return false;
  const mayStop = pieces.length === models.length || models[pieces.length].startsWith('#');
  return mayStop && pieces.every((piece, i) => fits(piece, models[i]));
}
