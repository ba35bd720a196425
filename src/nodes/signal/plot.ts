import { InputError } from '../../numerics/errors.ts';
import { formatNumber } from '../../plot/lettering.ts';
import type { Layer } from '../../plot/plot.ts';
import { defineNode } from '../../runtime/node.ts';
import { colour, legend, plotOutput } from '../plot/plot-ports.ts';
import { LINES, nextColour } from '../plot/representations.ts';
import { graphInputs, joinsFrame, shown } from '../plot/value.ts';
import { port } from '../ports.ts';
import { PARTS, partsOf, signalCurves, signalFrame } from '../views/signals.ts';

export const plotSignal = defineNode({
  type: 'PLOT_SIGNAL',
  aliases: ['PLOT_SIGNALS'],
  summary: 'Draws signals against time, with a threshold and its crossings if they are given.',
  inputs: {
    signals: port.signals(),
    electrode: port.number({ optional: true, integer: true, min: 1, help: 'All, if left out.' }),
    part: port.choice([...PARTS, 'all'], {
      default: 'total',
      help: '`all` is the total with what electrons, ions and noise each add.',
    }),
    threshold: port.number({ optional: true, help: 'In the unit of the signals.' }),
    time: port.matrix({ optional: true, unit: 'µs', help: 'Crossings of the threshold to mark.' }),
    ...graphInputs,
    colour,
    legend,
  },
  outputs: plotOutput,
  run: (inputs) => {
    const { signals, electrode, part, threshold, time } = inputs;
    const count = signals.electrodes.length;
    if (electrode !== undefined && electrode > count) {
      throw new InputError(`must be at most ${count}, not ${electrode}`, { port: 'electrode' });
    }
    const electrodes = electrode === undefined ? [...signals.electrodes.keys()] : [electrode - 1];
    const [first, ...others] = signalCurves(
      signals,
      electrodes,
      part === 'all' ? partsOf(signals) : [part],
    );
    const hue = inputs.colour ?? nextColour(joinsFrame(inputs) ? inputs.plot : undefined);
    const layers: Layer[] = [
      { ...first, name: inputs.legend ?? first.name, style: { ...first.style, colour: hue } },
      ...others,
      ...thresholdLayers(signals.unit, threshold, time?.data),
    ];
    return shown({ ...signalFrame(signals), layers }, inputs);
  },
});

function thresholdLayers(unit: string, threshold?: number, times?: Float64Array): Layer[] {
  const style = { ...LINES.dashed, colour: 'red', width: 1.2 };
  if (threshold === undefined) return times ? [{ type: 'rules', x: times, y: [], style }] : [];
  const level = `Threshold: ${formatNumber(threshold)} ${unit}`;
  const rule: Layer = { type: 'rules', x: [], y: [threshold], name: level, style };
  if (!times?.length) return [rule];
  const name = times.length === 1 ? `Crossing: ${formatNumber(times[0])} µs` : 'Crossings';
  return [
    rule,
    { type: 'markers', x: times, y: times.map(() => threshold), name, style: { colour: 'red' } },
  ];
}
