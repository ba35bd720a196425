import { paint, type Theme } from './colours.ts';
import { formatNumber, lettering } from './lettering.ts';
import type { Layer, Panel, Plot } from './plot.ts';

/** Above every layer. */
const ON_TOP = 1e5;
const MOST_READOUT_POINTS = 2000;
const MOST_READOUT_ROWS = 12;

interface Hovered {
  readonly seriesName?: string;
  readonly seriesType?: string;
  readonly data?: { readonly text?: string } | readonly number[];
}

function describe({ seriesName, seriesType, data }: Hovered): string[] {
  if (data && 'text' in data && data.text) return [data.text];
  if (seriesType !== 'line' || !Array.isArray(data)) return [];
  return [`${seriesName}: ${formatNumber(data[1], 5)} at ${formatNumber(data[0], 5)}`];
}

/** A string would be read as HTML, so the tooltip is an element that holds plain text. */
function tooltipElement(hovered: Hovered | Hovered[]): HTMLElement | string {
  const rows = [hovered].flat().flatMap(describe).slice(0, MOST_READOUT_ROWS);
  if (rows.length === 0) return '';
  const element = document.createElement('div');
  element.style.whiteSpace = 'pre';
  element.textContent = lettering(rows.join('\n'));
  return element;
}

export function tooltipOf(theme: Theme): object {
  return {
    trigger: 'axis',
    axisPointer: { type: 'cross' },
    confine: true,
    transitionDuration: 0,
    padding: [4, 8],
    backgroundColor: paint('background', theme),
    borderColor: paint('faint', theme),
    textStyle: { color: paint('foreground', theme), fontSize: 12 },
    formatter: tooltipElement,
  };
}

/** Cross hairs that show the coordinates of the pointer. */
export function pointerOf(theme: Theme): object {
  return {
    z: ON_TOP,
    snap: false,
    label: {
      backgroundColor: paint('grey', theme),
      color: paint('background', theme),
      formatter: ({ value }: { value: number }) => formatNumber(value),
    },
  };
}

/** The wheel zooms both axes of a panel alike, so equal scales stay equal. */
export function zoomsOf({ panels }: Plot): object[] {
  return panels.flatMap((_, index) =>
    ['xAxisIndex', 'yAxisIndex'].map((axis) => ({
      id: `${axis}-${index}`,
      type: 'inside',
      filterMode: 'none',
      [axis]: index,
    })),
  );
}

function readoutPoints({ type, x, y }: Layer): number[][] {
  const stride = Math.ceil(y.length / MOST_READOUT_POINTS);
  const points: number[][] = [];
  for (let i = 0; i < y.length; i += stride) {
    points.push([type === 'bars' ? (x[i] + x[i + 1]) / 2 : x[i], y[i]]);
  }
  return points;
}

/** Invisible series from which the tooltip reads the values of a graph's curves. */
export function readouts(panel: Panel, index: number): object[] {
  if (panel.equalScales || panel.bare || panel.z) return [];
  return panel.layers
    .filter(({ type }) => ['lines', 'markers', 'errors', 'bars'].includes(type))
    .slice(0, MOST_READOUT_ROWS)
    .map((layer) => ({
      type: 'line',
      name: layer.name || panel.y.label || 'y',
      xAxisIndex: index,
      yAxisIndex: index,
      data: readoutPoints(layer),
      symbol: 'none',
      silent: true,
      lineStyle: { opacity: 0 },
    }));
}
