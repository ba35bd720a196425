import { paint, type Theme } from '../colours.ts';
import { lettering, textWidth } from '../lettering.ts';
import type { AreaStyle, LineStyle, MarkerStyle, TextStyle } from '../plot.ts';

/** An element of an ECharts custom series, in pixels. */
export interface Shape {
  readonly type: 'path' | 'text' | 'group';
  readonly [property: string]: unknown;
}

const FONT_FAMILIES = {
  'sans-serif': 'Inter, Helvetica, Arial, DejaVu Sans, sans-serif',
  serif: 'Times New Roman, Times, DejaVu Serif, serif',
  monospace: 'Menlo, Consolas, DejaVu Sans Mono, monospace',
};

const DASH_PATTERNS = {
  solid: undefined,
  dashed: [5, 3],
  dotted: [1, 2],
  'dash-dotted': [6, 2, 1, 2],
};

/** A coordinate in SVG path data. Far off the page it is held back, as renderers overflow. */
export function px(value: number): number {
  return Math.round(Math.max(-1e6, Math.min(1e6, value)) * 100) / 100;
}

export function segment(x0: number, y0: number, x1: number, y1: number): string {
  return `M${px(x0)} ${px(y0)}L${px(x1)} ${px(y1)}`;
}

export function rectangle(x0: number, y0: number, x1: number, y1: number): string {
  return `M${px(x0)} ${px(y0)}H${px(x1)}V${px(y1)}H${px(x0)}Z`;
}

export function disc(x: number, y: number, radius: number): string {
  const arc = `A${px(radius)} ${px(radius)} 0 0 1 `;
  const [west, east] = [`${px(x - radius)} ${px(y)}`, `${px(x + radius)} ${px(y)}`];
  return `M${west}${arc}${east}${arc}${west}Z`;
}

function path(pathData: string, style: object): Shape {
  return { type: 'path', shape: { pathData }, style: { lineJoin: 'round', ...style } };
}

export function stroked(pathData: string, style: LineStyle, theme: Theme): Shape {
  const { colour = 'blue', width = 1.8, dash = 'solid', opacity = 1 } = style;
  const lineDash = DASH_PATTERNS[dash]?.map((length) => length * Math.max(1, width));
  const stroke = paint(colour, theme);
  return path(pathData, { fill: 'none', stroke, lineWidth: width, lineDash, opacity });
}

export function filled(pathData: string, style: AreaStyle, theme: Theme, edge = 1.2): Shape {
  const { colour = 'blue', opacity = 1, outline } = style;
  return path(pathData, {
    fill: paint(colour, theme),
    fillOpacity: opacity,
    stroke: outline ? paint(outline, theme) : 'none',
    lineWidth: edge,
  });
}

type Outline = (x: number, y: number, radius: number) => string;

const plus: Outline = (x, y, r) => segment(x - r, y, x + r, y) + segment(x, y - r, x, y + r);
const cross: Outline = (x, y, radius) => {
  const r = 0.8 * radius;
  return segment(x - r, y - r, x + r, y + r) + segment(x - r, y + r, x + r, y - r);
};

const OUTLINES: Record<Required<MarkerStyle>['symbol'], Outline> = {
  circle: disc,
  dot: (x, y, r) => disc(x, y, r / 2.5),
  square: (x, y, r) => rectangle(x - 0.9 * r, y - 0.9 * r, x + 0.9 * r, y + 0.9 * r),
  triangle: (x, y, r) => `${segment(x - r, y + 0.7 * r, x, y - 1.2 * r)}l${r} ${px(1.9 * r)}Z`,
  diamond: (x, y, r) => `${segment(x - r, y, x, y - r)}l${r} ${r}l${-r} ${r}Z`,
  cross,
  plus,
  asterisk: (x, y, r) => plus(x, y, r) + cross(x, y, 0.9 * r),
};

export function markers(
  points: readonly (readonly [number, number])[],
  { colour = 'blue', symbol = 'circle', size = 7 }: MarkerStyle,
  theme: Theme,
): Shape {
  const pathData = points.map(([x, y]) => OUTLINES[symbol](x, y, px(size / 2))).join('');
  return ['cross', 'plus', 'asterisk'].includes(symbol)
    ? stroked(pathData, { colour, width: 1.4 }, theme)
    : filled(pathData, { colour }, theme);
}

/** The height of a capital, in units of the font size. */
export const CAP_HEIGHT = 0.72;

/** How far the middle of a line lies below its anchor, in units of the font size. */
const DROP = { top: 0.6, cap: 0.36, half: 0, base: -0.36, bottom: -0.6 };
const ANCHOR = { left: 0, centre: 0.5, right: 1 };

/** Text is drawn without ECharts' `rich` styles and formatters, so braces in it mean nothing. */
export function text(content: string, x: number, y: number, style: TextStyle, theme: Theme): Shape {
  const { size = 14, horizontal = 'left', vertical = 'half', spacing = 0 } = style;
  const piece = (characters: string, offset: number, align: string): Shape => ({
    type: 'text',
    style: {
      text: characters,
      x: px(offset),
      y: px(DROP[vertical] * size),
      align,
      verticalAlign: 'middle',
      fill: paint(style.colour ?? 'foreground', theme),
      fontSize: px(size),
      fontFamily: FONT_FAMILIES[style.font ?? 'sans-serif'],
      fontWeight: style.bold ? 'bold' : 'normal',
      fontStyle: style.italic ? 'italic' : 'normal',
      ...(style.backed && { stroke: paint('background', theme), lineWidth: 4 }),
    },
  });
  const shown = lettering(content);
  const children = spacing
    ? spacedOut(shown, spacing, ANCHOR[horizontal]).map(([letter, offset]) =>
        piece(letter, offset * size, 'center'),
      )
    : [piece(shown, 0, horizontal === 'centre' ? 'center' : horizontal)];
  const rotation = ((style.angle ?? 0) * Math.PI) / 180;
  return { type: 'group', x: px(x), y: px(y), rotation, scaleX: style.expansion ?? 1, children };
}

/** Each character with the position of its middle, in units of the font size. */
function spacedOut(line: string, spacing: number, anchor: number): [string, number][] {
  const letters = [...line];
  let position = -anchor * (textWidth(line) + spacing * (letters.length - 1));
  return letters.map((letter) => {
    const middle = position + textWidth(letter) / 2;
    position += textWidth(letter) + spacing;
    return [letter, middle];
  });
}
