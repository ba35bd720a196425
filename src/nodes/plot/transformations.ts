import { InputError } from '../../numerics/errors.ts';
import { addPanel, currentPanel, EMPTY_PLOT } from '../../plot/compose.ts';
import type { Box, Panel, Plot } from '../../plot/plot.ts';
import { defineNode } from '../../runtime/node.ts';
import { port } from '../ports.ts';
import { plotInput, plotOutput } from './plot-ports.ts';

// In GKS a normalisation transformation maps a window, in the user's units, on to a viewport on the
// page. Here each is a panel: the last that bears its number. A change adds a panel, so that what
// has been drawn stays where it is.

const UNIT = { min: 0, max: 1 };

export const WHOLE_PAGE: Panel = {
  x: UNIT,
  y: UNIT,
  viewport: { xmin: 0, ymin: 0, xmax: 1, ymax: 1 },
  bare: true,
  layers: [],
};

function indexOf(plot: Plot, nt: number): number {
  return plot.panels.findLastIndex(({ transformation = 1 }) => transformation === nt);
}

/** An empty panel that maps as transformation `nt` does. */
function copyOf(plot: Plot, nt: number): Panel {
  const index = indexOf(plot, nt);
  if (index < 0) return { ...WHOLE_PAGE, transformation: nt };
  const panel = plot.panels[index];
  const { bare, viewport, over } = panel;
  const [x, y] = [panel.x, panel.y].map(({ min, max, log }) => ({ min, max, log }));
  const place = bare && viewport ? { viewport } : { over: over ?? index };
  return { x, y, ...place, bare: true, layers: [], transformation: nt };
}

/** The selection follows only if it was on the transformation that changes. */
function redefined(plot: Plot, panel: Panel): Plot {
  const open = currentPanel(plot) ? plot : addPanel(plot, WHOLE_PAGE);
  const isSelected = (currentPanel(open)?.transformation ?? 1) === panel.transformation;
  const changed = addPanel(open, panel);
  return isSelected ? changed : { ...changed, current: open.current };
}

const nt = port.number({
  default: 1,
  integer: true,
  min: 1,
  help: 'The transformation to change.',
});

export const gksSelectNt = defineNode({
  type: 'GKS_SELECT_NT',
  summary: 'Selects the window and viewport that further drawing uses.',
  inputs: {
    ...plotInput,
    nt: port.number({
      integer: true,
      min: 0,
      help: '0 is the whole page, from 0 to 1; 1 is the last frame, until it is redefined.',
    }),
  },
  outputs: plotOutput,
  run: ({ plot = EMPTY_PLOT, nt }) => {
    const current = indexOf(plot, nt);
    return { plot: current < 0 ? addPanel(plot, copyOf(plot, nt)) : { ...plot, current } };
  },
});

export const gksWindow = defineNode({
  type: 'GKS_WINDOW',
  summary: 'Sets the range of coordinates that a transformation shows; does not select it.',
  inputs: {
    ...plotInput,
    nt,
    xmin: port.number(),
    xmax: port.number(),
    ymin: port.number(),
    ymax: port.number(),
  },
  outputs: plotOutput,
  run: ({ plot = EMPTY_PLOT, nt, ...box }) => {
    checkOrder(box);
    const [x, y] = [
      { min: box.xmin, max: box.xmax },
      { min: box.ymin, max: box.ymax },
    ];
    return { plot: redefined(plot, { ...copyOf(plot, nt), x, y }) };
  },
});

const pageFraction = port.number({ min: 0, max: 1, help: 'A fraction of the page.' });

export const gksViewport = defineNode({
  type: 'GKS_VIEWPORT',
  summary: 'Sets the part of the page that a transformation draws on; does not select it.',
  inputs: {
    ...plotInput,
    nt,
    xmin: pageFraction,
    xmax: pageFraction,
    ymin: pageFraction,
    ymax: pageFraction,
  },
  outputs: plotOutput,
  run: ({ plot = EMPTY_PLOT, nt, xmin, ymin, xmax, ymax }) => {
    const viewport = { xmin, ymin, xmax, ymax };
    checkOrder(viewport);
    const { x, y } = copyOf(plot, nt);
    return { plot: redefined(plot, { ...WHOLE_PAGE, x, y, viewport, transformation: nt }) };
  },
});

export function checkOrder(box: Box): void {
  for (const axis of ['x', 'y'] as const) {
    const [min, max] = [box[`${axis}min`], box[`${axis}max`]];
    if (max > min) continue;
    throw new InputError(`must be above ${axis}min, ${min}, not ${max}`, { port: `${axis}max` });
  }
}
