import type { CSSProperties } from 'react';

/** Hues in OKLCH, in which the style sheets give every hue the same lightness. */
const HUES: Readonly<Record<string, number | undefined>> = {
  cell: 65,
  field: 25,
  gas: 150,
  swarm: 150,
  chamber: 195,
  lines: 245,
  drift: 245,
  track: 110,
  signals: 350,
  signal: 350,
  histogram: 300,
  fit: 325,
  plot: 45,
  loop: 275,
};

/** Numbers and texts are most of the wires, so they are nearly grey and let the others stand out. */
const QUIET_HUES: Readonly<Record<string, number | undefined>> = {
  number: 250,
  numbers: 250,
  matrix: 250,
  numeric: 250,
  any: 250,
  boolean: 20,
  status: 20,
  text: 130,
  string: 130,
  choice: 130,
  file: 130,
  path: 130,
  data: 80,
};

/** The style that tints an element by a port's type or a node's family, known or not. */
export function tint(name = 'any'): CSSProperties {
  const quiet = Object.hasOwn(QUIET_HUES, name);
  const hashed = [...name].reduce((hue, letter) => (hue * 31 + letter.charCodeAt(0)) % 360, 0);
  const hue = (quiet ? QUIET_HUES[name] : HUES[name]) ?? hashed;
  return { '--hue': hue, '--chroma': quiet ? 0.045 : 0.15 } as CSSProperties;
}
