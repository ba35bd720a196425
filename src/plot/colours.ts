import type { Colour } from './plot.ts';

export type Theme = 'light' | 'dark';

/** Each colour on a light and on a dark page. The hues are Okabe and Ito's, for the colour-blind. */
const PALETTE = {
  foreground: ['#1c2128', '#dfe3e8'],
  background: ['#ffffff', '#1b1e24'],
  grey: ['#6e7681', '#98a0ab'],
  faint: ['#e6e8eb', '#30353e'],
  blue: ['#0072b2', '#56b4e9'],
  red: ['#d55e00', '#f07f3c'],
  green: ['#009e73', '#2fc79b'],
  purple: ['#cc79a7', '#e09ac2'],
  orange: ['#e69f00', '#f2b632'],
  cyan: ['#56b4e9', '#a5dcf7'],
  yellow: ['#d9c400', '#f0e442'],
  black: ['#000000', '#000000'],
  white: ['#ffffff', '#ffffff'],
} as const;

export const COLOURS = Object.keys(PALETTE) as (keyof typeof PALETTE)[];

const CYCLE = ['blue', 'red', 'green', 'purple', 'orange', 'cyan', 'grey'];

/** The colour of the n-th curve in a panel, from 0. */
export function nthColour(n: number): Colour {
  return CYCLE[n % CYCLE.length];
}

export function isColour(text: string): boolean {
  return Object.hasOwn(PALETTE, text) || /^#[0-9a-f]{6}$/i.test(text);
}

/** Always `#rrggbb`: ECharts writes colours into SVG attributes without escaping them. */
export function paint(colour: Colour, theme: Theme): string {
  if (!isColour(colour)) return paint('foreground', theme);
  if (colour.startsWith('#')) return colour;
  return PALETTE[colour as keyof typeof PALETTE][theme === 'light' ? 0 : 1];
}

/** Viridis, by van der Walt and Smith, at nine even steps: its lightness rises steadily. */
const VIRIDIS = [
  [68, 1, 84],
  [71, 45, 123],
  [59, 82, 139],
  [44, 114, 142],
  [33, 145, 140],
  [40, 174, 128],
  [94, 201, 98],
  [173, 220, 48],
  [253, 231, 37],
];

export const SHADES = 64;

/**
 * The colour at a fraction of the colour scale, in one of `SHADES` steps. The end of the scale that
 * would vanish against the page is left off.
 */
export function shade(fraction: number, theme: Theme): string {
  const step = Math.min(SHADES - 1, Math.max(0, Math.floor(fraction * SHADES))) / (SHADES - 1);
  const position = (theme === 'light' ? 0.95 * step : 0.2 + 0.8 * step) * (VIRIDIS.length - 1);
  const below = Math.min(VIRIDIS.length - 2, Math.floor(position));
  const channels = VIRIDIS[below].map((low, channel) => {
    const value = low + (VIRIDIS[below + 1][channel] - low) * (position - below);
    return Math.round(value).toString(16).padStart(2, '0');
  });
  return `#${channels.join('')}`;
}
