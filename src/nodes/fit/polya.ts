import { fitModel } from '../../numerics/fit/fit-model.ts';
import type { Fit } from '../../numerics/fit/fit.ts';
import { polyaModel } from '../../numerics/fit/models.ts';
import { defineNode } from '../../runtime/node.ts';
import { port } from '../ports.ts';
import { dataFrom, optionsFrom, resultsOf } from './adapt.ts';
import { fitInputs, fitOutputs, LIKE_X, startingValue } from './ports.ts';

export const fitPolya = defineNode({
  type: 'FIT_POLYA',
  summary: 'Fits a Polya distribution, such as that of avalanche sizes.',
  help: 'The function is factor slope (1+θ)^(1+θ) / Γ(1+θ) u^θ exp(−(1+θ) u), with u = offset + slope x. Offset, slope and θ are strongly correlated: for sizes that start at zero, fix the offset at 0.',
  inputs: {
    ...fitInputs,
    factor: startingValue,
    offset: startingValue,
    slope: startingValue,
    theta: port.number({ optional: true, above: -1, help: startingValue.help }),
    scale: port.choice(['fit', 'fix'], { default: 'fit', help: 'fix holds offset and slope.' }),
    start: port.choice(['auto', 'manual'], {
      default: 'auto',
      help: 'auto finds its own starting values for the free parameters; manual takes those given.',
    }),
  },
  outputs: {
    factor: port.number({ help: 'The area: for a histogram, entries times bin width.' }),
    offset: port.number(),
    slope: port.number(),
    theta: port.number({ help: 'The relative variance is 1 / (1 + θ).' }),
    mean: port.number({ ...LIKE_X, help: '(1 − offset) / slope.' }),
    err_factor: port.number(),
    err_offset: port.number(),
    err_slope: port.number(),
    err_theta: port.number(),
    err_mean: port.number(LIKE_X),
    ...fitOutputs,
  },
  run: (inputs, { warn }) => {
    const model = polyaModel();
    const given = {
      factor: inputs.factor,
      offset: inputs.offset,
      slope: inputs.slope,
      theta: inputs.theta,
    };
    const options = optionsFrom(
      inputs,
      model.names,
      given,
      inputs.scale === 'fix' ? ['offset', 'slope'] : [],
    );
    const start = inputs.start === 'manual' ? options.start : {};
    const fit = fitModel(model, dataFrom(inputs, warn), { ...options, start });
    const [factor, offset, slope, theta] = fit.parameters;
    const [err_factor, err_offset, err_slope, err_theta] = fit.errors;
    return {
      ...{ factor, offset, slope, theta, err_factor, err_offset, err_slope, err_theta },
      ...meanOfPolya(fit),
      ...resultsOf(fit, warn),
    };
  },
});

function meanOfPolya({ parameters, errors, covariance }: Fit): { mean: number; err_mean: number } {
  const [, offset, slope] = parameters;
  const [, offsetError, slopeError] = errors;
  const offsetWithSlope = covariance[parameters.length + 2];
  const mean = (1 - offset) / slope;
  const variance = offsetError ** 2 + 2 * mean * offsetWithSlope + (mean * slopeError) ** 2;
  return { mean, err_mean: Math.sqrt(variance) / Math.abs(slope) };
}
