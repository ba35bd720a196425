import { createChart } from '../../src/plot/echarts.ts';
import { toOption } from '../../src/plot/option.ts';

const size = { width: 800, height: 600 };
const chart = createChart(document.body, size);
const grabbed: number[] = [];
chart.on('mousedown', ({ data }) => grabbed.push(data.wire));

Object.assign(window, {
  grabbed,
  show: (plot) => chart.setOption(toOption(plot, { ...size, theme: 'dark' }), { notMerge: true }),
  pixelOf: (point) => chart.convertToPixel({ gridIndex: 0 }, point),
});
