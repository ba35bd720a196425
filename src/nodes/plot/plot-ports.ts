import { InputError, suggest, type Warn } from '../../numerics/errors.ts';
import type { Matrix } from '../../numerics/matrix.ts';
import { COLOURS, isColour, nthColour } from '../../plot/colours.ts';
import { addLayers, currentPanel } from '../../plot/compose.ts';
import type { Axis, Colour, Layer, Panel, Plot } from '../../plot/plot.ts';
import type { InputsOf } from '../../runtime/node.ts';
import { portType, type Port } from '../../runtime/port.ts';
import { port } from '../ports.ts';
import type { Representations } from './representations.ts';

export const plotInput = {
  plot: port.plot({ optional: true, help: 'The plot to go on with; a new one if none is wired.' }),
};
export const plotOutput = { plot: port.plot() };

/** As in GKS, colour 0 is the page and colour 1 the ink. */
function colourNumbered(index: number): Colour {
  return ['background', 'foreground'].at(index) ?? nthColour(index - 2);
}

function readColour(value: unknown): Colour {
  if (/^\d{1,3}$/.test(String(value))) return colourNumbered(Number(value));
  const name = String(value).toLowerCase().replace('gray', 'grey');
  if (isColour(name)) return name;
  throw new InputError(`"${name}" is neither #rrggbb nor a colour's name${suggest(name, COLOURS)}`);
}

const colourPort = portType('text', readColour, ['choice', 'number']);
const colourHelp = `#rrggbb, a GKS index, or one of ${COLOURS.join(', ')}.`;

export const requiredColour = colourPort({ aliases: ['color'], help: colourHelp });
export const colour = colourPort({ optional: true, aliases: ['color'], help: colourHelp });
export const legend = port.text({ optional: true, help: 'Its name in the legend.' });

/** A choice of representation, which the node receives as the attributes that it stands for. */
export function representation<Style>(
  table: Representations<Style>,
  aliases: string[] = ['representation'],
): Port<Style | undefined> {
  const help = 'A named set of attributes; those given beside it override its own.';
  const choice = port.choice(Object.keys(table), { optional: true, aliases, help });
  return { ...choice, read: (value, files) => table[choice.read(value, files) ?? ''] };
}

/** The attributes that have a value, so that spreading them over others erases nothing. */
export function given<T extends object>(attributes: T): Partial<T> {
  const entries = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Partial<T>;
}

export const lineAttributes = {
  colour,
  width: port.number({ optional: true, unit: 'px', above: 0, max: 100 }),
};

export const markerAttributes = {
  colour,
  size: port.number({ optional: true, unit: 'px', above: 0, max: 200 }),
};

export const areaAttributes = {
  colour,
  opacity: port.number({ optional: true, min: 0, max: 1 }),
};

export const textAttributes = {
  colour,
  size: port.number({ optional: true, unit: 'px', above: 0, max: 500 }),
};

const labelHelp = 'Shown as it is; &alpha; and the like give Greek letters.';

export const labelInputs = {
  x_label: port.text({ optional: true, aliases: ['x-label'], help: labelHelp }),
  y_label: port.text({ optional: true, aliases: ['y-label'], help: labelHelp }),
  title: port.text({ optional: true }),
};

export const scaleInputs = {
  log_x: port.boolean({ optional: true, help: 'A logarithmic x axis.' }),
  log_y: port.boolean({ optional: true, help: 'A logarithmic y axis.' }),
};

export const equalScales = port.boolean({
  optional: true,
  help: 'One unit has the same length on both axes.',
});

export const limitInputs = {
  xmin: port.number({ optional: true, help: 'A limit that is left out follows from the data.' }),
  ymin: port.number({ optional: true }),
  xmax: port.number({ optional: true }),
  ymax: port.number({ optional: true }),
};

export const axesInputs = {
  ...labelInputs,
  ...limitInputs,
  ...scaleInputs,
  equal_scales: equalScales,
};

type FrameOptions = Partial<InputsOf<typeof axesInputs>>;

/** A label that brings its own unit, in brackets at its end, replaces the axis's unit too. */
export function relabelled(axis: Axis, label: string | undefined): Axis {
  if (label === undefined) return axis;
  return { ...axis, label, ...(/[\])]\s*$|^\s*$/.test(label) && { unit: undefined }) };
}

function reframedAxis(old: Axis, name: 'x' | 'y', options: FrameOptions): Axis {
  const [min, max] = [options[`${name}min`], options[`${name}max`]];
  if (min !== undefined && min === max) {
    throw new InputError(`must differ from ${name}min, ${min}`, { port: `${name}max` });
  }
  const log = options[`log_${name}`];
  const axis = { ...relabelled(old, options[`${name}_label`]), ...given({ min, max, log }) };
  for (const [end, limit] of Object.entries(given({ min, max }))) {
    if (Number.isFinite(limit) && (!axis.log || limit > 0)) continue;
    const rule = axis.log ? 'above 0 on a logarithmic axis' : 'finite';
    throw new InputError(`must be ${rule}, not ${limit}`, { port: name + end });
  }
  return axis;
}

/** The panel with whichever labels, limits and scales the user has set. */
export function reframed(panel: Panel, options: FrameOptions): Panel {
  return {
    ...panel,
    x: reframedAxis(panel.x, 'x', options),
    y: reframedAxis(panel.y, 'y', options),
    ...given({ title: options.title, equalScales: options.equal_scales }),
  };
}

/** The elements of the named inputs, which must be equally many; a single one repeats. */
export function columnsOf<Name extends string>(
  inputs: Readonly<Record<Name, Matrix>>,
): Record<Name, Float64Array> {
  const entries = Object.entries<Matrix>(inputs);
  const [model, { data }] = entries.find(([, input]) => input.data.length !== 1) ?? entries[0];
  const columns = entries.map(([name, { data: own }]) => {
    if (own.length === data.length) return [name, own];
    if (own.length === 1) return [name, new Float64Array(data.length).fill(own[0])];
    throw new InputError(`has ${own.length} elements, but "${model}" has ${data.length}`, {
      port: name,
    });
  });
  return Object.fromEntries(columns);
}

/** Adds the user's points to the open panel, and warns of those that it cannot show. */
export function drawn(
  plot: Plot | undefined,
  layer: Layer,
  warn: Warn,
  start?: Panel,
): { plot: Plot } {
  const panel = currentPanel(plot) ?? start;
  let [undefinedPoints, offScale] = [0, 0];
  layer.x.forEach((x, i) => {
    const y = layer.y[i];
    if (!Number.isFinite(x + y)) undefinedPoints++;
    else if ((panel?.x.log && x <= 0) || (panel?.y.log && y <= 0)) offScale++;
  });
  const of = `of ${layer.x.length} points`;
  if (undefinedPoints) warn(`${undefinedPoints} ${of} are not finite and are not shown.`);
  if (offScale) warn(`${offScale} ${of} are not positive and lie off the logarithmic axis.`);
  return { plot: addLayers(plot, [layer], start) };
}
