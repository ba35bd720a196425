import fs from 'node:fs';
import { expect, test } from 'vitest';
import { renderSvg } from '../../src/host/render.ts';
import { gallery } from './gallery.ts';

const writes = Boolean(process.env.GALLERY);

test.each(Object.entries(gallery))(
  '%s renders to SVG with finite coordinates',
  async (name, make) => {
    const plot = make();
    const svg = await renderSvg(plot);
    expect(svg).toMatch(/^<svg [^]*<path [^]*<text [^]*<\/svg>$/);
    expect(svg).not.toMatch(/NaN|Infinity|undefined/);
    if (!writes) return;
    fs.mkdirSync('results/gallery', { recursive: true });
    fs.writeFileSync(`results/gallery/${name}.svg`, svg);
    fs.writeFileSync(`results/gallery/${name}-dark.svg`, await renderSvg(plot, { theme: 'dark' }));
  },
);
