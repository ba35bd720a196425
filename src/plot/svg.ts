import { format } from 'echarts/core';
import { createChart } from './echarts.ts';
import { naturalSize } from './layout.ts';
import { lettering } from './lettering.ts';
import { toOption, type Page } from './option.ts';
import type { Plot } from './plot.ts';

/** Drops what serves only a live chart, and the count of charts so far that ECharts puts in ids. */
function tidied(svg: string): string {
  return svg
    .replace(/<style[^]*<\/style>\n?/, '')
    .replace(/ (class|pointer-events|ecmeta_\w+)="[^"]*"/g, '')
    .replace(/(id="|"url\(#)zr\d+-/g, '$1clip-');
}

/** The plot as an SVG document, by default at the size that suits it. */
export function toSvg(plot: Plot, page: Partial<Page> = {}): string {
  const natural = naturalSize(plot);
  const size = { width: page.width ?? natural.width, height: page.height ?? natural.height };
  const chart = createChart(null, { renderer: 'svg', ssr: true, ...size });
  try {
    chart.setOption(toOption(plot, { ...page, ...size, interactive: false }));
    const svg = tidied(chart.renderToSVGString());
    if (!plot.description) return svg;
    const title = `<title>${format.encodeHTML(lettering(plot.description))}</title>`;
    return svg.replace('>', () => `>\n${title}`);
  } finally {
    chart.dispose();
  }
}
