import type { Axis, Layer, Panel, Plot } from './plot.ts';

export const EMPTY_PLOT: Plot = { kind: 'plot', panels: [] };

/** A plot of these panels, open on the last. */
export function plotFrom(...panels: readonly Panel[]): Plot {
  return panels.reduce(addPanel, EMPTY_PLOT);
}

export function addPanel(plot: Plot, panel: Panel): Plot {
  return { ...plot, panels: [...plot.panels, panel], current: plot.panels.length };
}

export function currentPanel(plot: Plot | undefined): Panel | undefined {
  return plot?.current === undefined ? undefined : plot.panels[plot.current];
}

const AUTOMATIC_FRAME: Panel = { x: { label: 'x' }, y: { label: 'y' }, layers: [] };

/** Changes the open panel. Where none is open, `start` is added first. */
export function changePanel(
  plot: Plot = EMPTY_PLOT,
  change: (panel: Panel) => Partial<Panel>,
  start: Panel = AUTOMATIC_FRAME,
): Plot {
  const open = currentPanel(plot) ? plot : addPanel(plot, start);
  const panels = open.panels.map((panel, index) =>
    index === open.current ? { ...panel, ...change(panel) } : panel,
  );
  return { ...open, panels };
}

export function addLayers(plot: Plot | undefined, layers: readonly Layer[], start?: Panel): Plot {
  return changePanel(plot, (panel) => ({ layers: [...panel.layers, ...layers] }), start);
}

/** The label of an axis with its unit, as in "Time [µs]". */
export function axisTitle({ label = '', unit }: Axis): string {
  return unit ? `${label} [${unit}]`.trim() : label;
}
