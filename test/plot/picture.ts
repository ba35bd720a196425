import { expect } from 'vitest';
import { paint } from '../../src/plot/colours.ts';
import { layOut, naturalSize } from '../../src/plot/layout.ts';
import { scaleOf } from '../../src/plot/scale.ts';
import { toSvg } from '../../src/plot/svg.ts';

function attributesOf(tag: string): Record<string, string> {
  return Object.fromEntries(
    Array.from(tag.matchAll(/([\w-]+)="([^"]*)"/g), ([, key, value]) => [key, value]),
  );
}

/** A plot's SVG, taken apart, with the means to find data coordinates in it. */
export function pictureOf(plot) {
  const svg = toSvg(plot);
  const panels = layOut(plot, naturalSize(plot));
  const texts = Array.from(svg.matchAll(/<text ([^>]*)>([^<]*)</g), ([, tag, text]) => {
    const attributes = attributesOf(tag);
    const numbers = attributes.transform.match(/-?[\d.]+/g).map(Number);
    const matrix = numbers.length === 2 ? [1, 0, 0, 1] : numbers.slice(0, 4);
    return { ...attributes, text, matrix, at: numbers.slice(-2) };
  });
  const paths = Array.from(svg.replace(/<defs[^]*/, '').matchAll(/<path ([^>]*)>/g), ([, tag]) => {
    const attributes = attributesOf(tag);
    const points = Array.from(attributes.d.matchAll(/[ML](-?[\d.]+) (-?[\d.]+)/g), (m) => [
      +m[1],
      +m[2],
    ]);
    return { ...attributes, points };
  });

  function pixel(x: number, y: number, panel = panels.length - 1): number[] {
    const { ranges, rect } = panels[panel];
    return [
      scaleOf(ranges.x, rect.left, rect.left + rect.width).at(x),
      scaleOf(ranges.y, rect.top + rect.height, rect.top).at(y),
    ];
  }

  return {
    svg,
    panels,
    paths,
    texts,
    words: texts.map(({ text }) => text),
    pixel,
    text(words: string) {
      const found = texts.find(({ text }) => text === words);
      expect(found, `the text "${words}"`).toBeDefined();
      return found;
    },
    /** The topmost path in a colour. */
    path(colour: string) {
      const found = paths.findLast(({ stroke, fill }) =>
        [stroke, fill].includes(paint(colour, 'light')),
      );
      expect(found, `a ${colour} path`).toBeDefined();
      return found;
    },
  };
}

/** That a path has a corner within `tolerance` pixels of each of the points. */
export function expectThrough(path, pixels: number[][], tolerance = 0.2): void {
  for (const [x, y] of pixels) {
    const nearest = Math.min(...path.points.map(([u, v]) => Math.hypot(u - x, v - y)));
    expect(nearest, `distance from (${x}, ${y})`).toBeLessThan(tolerance);
  }
}
