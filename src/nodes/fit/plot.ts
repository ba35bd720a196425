import { defineNode } from '../../runtime/node.ts';
import { colour, legend, plotOutput } from '../plot/plot-ports.ts';
import { nextColour } from '../plot/representations.ts';
import { graphInputs, joinsFrame, shown } from '../plot/value.ts';
import { port } from '../ports.ts';
import { fitCurve, fitPanel } from '../views/histogram.ts';

export const plotFit = defineNode({
  type: 'PLOT_FIT',
  summary: 'Draws a fit over its data; into an open frame, the curve alone.',
  inputs: {
    fit: port.fit(),
    ...graphInputs,
    parameters: port.boolean({ default: true, help: 'Lists the parameters and χ².' }),
    colour,
    legend,
  },
  outputs: plotOutput,
  run: (inputs, { unitOf }) => {
    const { fit, plot } = inputs;
    const joins = joinsFrame(inputs);
    const curve = fitCurve(
      fit,
      inputs.colour ?? (joins ? nextColour(plot) : undefined),
      inputs.legend,
    );
    const { layers, notes, ...frame } = fitPanel(fit, { unit: unitOf('fit') });
    const shownLayers = joins ? [curve] : [layers[0], curve];
    return shown({ ...frame, layers: shownLayers, notes: inputs.parameters ? notes : [] }, inputs);
  },
});
