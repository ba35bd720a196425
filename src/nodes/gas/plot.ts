import { InputError } from '../../numerics/errors.ts';
import { DASHES } from '../../plot/plot.ts';
import { defineNode } from '../../runtime/node.ts';
import { colour, plotOutput } from '../plot/plot-ports.ts';
import { nextColour } from '../plot/representations.ts';
import { graphInputs, joinsFrame, shown } from '../plot/value.ts';
import { port } from '../ports.ts';
import { gasPanel, mixtureOf, TOPICS } from '../views/gas.ts';

export const plotGas = defineNode({
  type: 'PLOT_GAS',
  summary: 'Draws a transport property of a gas against the field; chain it to compare gases.',
  inputs: {
    gas: port.gas(),
    quantity: port.choice(Object.keys(TOPICS) as (keyof typeof TOPICS)[], { default: 'velocity' }),
    ...graphInputs,
    colour,
    legend: port.text({ optional: true, help: "In place of the gas's mixture." }),
  },
  outputs: plotOutput,
  run: (inputs) => {
    const { gas, quantity } = inputs;
    const panel = gasPanel(gas, TOPICS[quantity]);
    if (panel.layers.length === 0) {
      throw new InputError(`the gas "${gas.identifier}" has no ${quantity}`, { port: 'quantity' });
    }
    // One gas has one colour here, so its curves differ by their dashes.
    const hue = inputs.colour ?? nextColour(joinsFrame(inputs) ? inputs.plot : undefined);
    const layers = panel.layers.map((layer, n) => ({
      ...layer,
      name: [inputs.legend ?? mixtureOf(gas), layer.name].filter(Boolean).join(': '),
      style: { colour: hue, dash: DASHES[n % DASHES.length] },
    }));
    return shown({ ...panel, layers }, inputs);
  },
});
