import { meanOf, sumOf } from '../statistics.ts';
import { pointsWhere, type FitData } from './data.ts';
import { fitModel, type Model, type Parameters } from './fit-model.ts';
import { profileOf } from './profile.ts';

export function polynomialModel(degree: number): Model {
  const names = Array.from({ length: degree + 1 }, (_, power) => `a${power}`);
  return {
    title: `Polynomial of degree ${degree}`,
    formula: names.reduceRight((higher, name) => `${name} + x*(${higher})`),
    names,
    // A likelihood needs a start above zero; least squares reaches its minimum from zero in a step.
    guess: (data) => [names.map((_, power) => (data.countWeight && !power ? meanOf(data.y) : 0))],
  };
}

export function exponentialModel(degree: number): Model {
  const exponent = polynomialModel(degree);
  const guess = (data: FitData, fixed: Parameters): number[][] => {
    const { x, y, errors } = pointsWhere(data, (point) => data.y[point] > 0);
    const logarithms = { x, y: y.map(Math.log), errors: y.map((v, i) => (errors?.[i] || 1) / v) };
    const flat = exponent.names.map((_, power) => (power === 0 ? Math.log(meanOf(y)) : 0));
    return [[...fitModel(exponent, logarithms, { fixed }).parameters], flat];
  };
  return {
    title: degree === 1 ? 'Exponential' : `Exponential of degree ${degree}`,
    formula: `exp(${exponent.formula})`,
    names: exponent.names,
    positivePoints: 1,
    guess,
  };
}

/**
 * The Polya density is that of a gamma deviate u = offset + slope x of mean 1 and variance
 * 1 / (1 + theta).
 */
export function polyaModel(): Model {
  const u = '(offset + slope*x)';
  const logDensity = `(1+theta)*(log(1+theta) - ${u}) + theta*log(${u}) - log_gamma(1+theta)`;
  return {
    title: 'Polya',
    formula: `if(${u} > 0, factor*slope*exp(${logDensity}), 0)`,
    names: ['factor', 'offset', 'slope', 'theta'],
    positivePoints: 2,
    guess: guessPolya,
  };
}

/** Matches the moments, for each likely place where the distribution begins. */
function guessPolya(data: FitData, fixed: Parameters): number[][] {
  const { area, mean, rms, skewness, quantile } = profileOf(data);
  const origins = [
    0,
    quantile(0),
    quantile(0) - rms / 2,
    mean - (2 * rms) / Math.max(skewness, 0.2),
  ];
  return origins
    .filter((origin) => origin < mean)
    .map((origin) => {
      const slope = 'offset' in fixed ? (1 - fixed.offset) / mean : 1 / (mean - origin);
      const theta = ((fixed.slope ?? slope) * rms) ** -2 - 1;
      return [area, 1 - (fixed.slope ?? slope) * mean, slope, theta];
    });
}

/**
 * The charge on a strip of `width` at x, on a cathode at `distance` from the anode wires.
 * Mathieson and Gordon, NIM 227 (1984) 277.
 */
export function mathiesonModel(distance: number, width: number): Model {
  const k2 = 'pi/2*(1 - sqrt(k3)/2)';
  const upTo = (edge: string): string => `arctan(sqrt(k3)*tanh(${k2}*(${edge} - centre)/distance))`;
  return {
    title: 'Mathieson',
    formula: `norm*(${upTo('x + width/2')} - ${upTo('x - width/2')})/(2*arctan(sqrt(k3)))`,
    names: ['norm', 'centre', 'k3'],
    constants: { distance, width },
    positivePoints: 4,
    guess: (data) => [[sumOf(data.y), profileOf(data).quantile(0.5), 0.5]],
  };
}
