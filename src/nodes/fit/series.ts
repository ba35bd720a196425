import { fitModel, type Model } from '../../numerics/fit/fit-model.ts';
import { exponentialModel, polynomialModel } from '../../numerics/fit/models.ts';
import { defineNode, type NodeDefinition } from '../../runtime/node.ts';
import { port } from '../ports.ts';
import { dataFrom, optionsFrom, resultsOf } from './adapt.ts';
import { fitInputs, fitOutputs } from './ports.ts';

function seriesFit(type: string, form: string, modelOf: (degree: number) => Model): NodeDefinition {
  return defineNode({
    type,
    summary: `Fits ${form} to a histogram or to points.`,
    help: 'The parameters are named a0, a1, ... in "fixed".',
    inputs: {
      ...fitInputs,
      n: port.number({ default: 1, min: 0, max: 30, integer: true, help: 'The degree.' }),
    },
    outputs: {
      a: port.matrix({ help: 'The coefficients, from a0 up.' }),
      err_a: port.matrix(),
      ...fitOutputs,
    },
    run: (inputs, { warn }) => {
      const model = modelOf(inputs.n);
      const fit = fitModel(model, dataFrom(inputs, warn), optionsFrom(inputs, model.names));
      const results = resultsOf(fit, warn);
      return { a: results.parameters, err_a: results.errors, ...results };
    },
  });
}

export const seriesFits = [
  seriesFit('FIT_POLYNOMIAL', 'a0 + a1 x + ... + an xⁿ', polynomialModel),
  seriesFit('FIT_EXPONENTIAL', 'exp(a0 + a1 x + ... + an xⁿ)', exponentialModel),
];
