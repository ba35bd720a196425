import { InputError } from '../../numerics/errors.ts';
import { addHistograms } from '../../numerics/histogram/fill.ts';
import { addHistograms2d } from '../../numerics/histogram/histogram-2d.ts';
import { matrix, type Matrix } from '../../numerics/matrix.ts';
import { addSignals } from '../../physics/signal/signals.ts';
import { defineLoopEnd } from '../../runtime/loop/define.ts';
import { kindOf } from '../../runtime/port.ts';
import { port } from '../ports.ts';

const adders = new Map<string, (terms: never[]) => unknown>([
  ['number', (terms: number[]) => terms.reduce((sum, term) => sum + term)],
  ['matrix', addMatrices],
  ['histogram', addHistograms],
  ['histogram2d', addHistograms2d],
  ['signals', addSignals],
]);

export const accumulate = defineLoopEnd({
  type: 'ACCUMULATE',
  summary: "Closes a loop, and adds up each iteration's numbers, matrices, histograms or signals.",
  inputs: { value: port.any() },
  outputs: { total: port.any({ unitLike: ['value'] }) },
  part(value) {
    const term = typeof value === 'boolean' ? Number(value) : value;
    adderOf([term]);
    return term;
  },
  merge: (terms) => adderOf(terms)(terms as never[]),
  run: (_, total) => ({ total }),
});

function adderOf(terms: unknown[]): (terms: never[]) => unknown {
  const speciesOf = (term: unknown): string => kindOf(term) ?? typeof term;
  const species = speciesOf(terms[0]);
  const adder = adders.get(species);
  if (adder && terms.every((term) => speciesOf(term) === species)) return adder;
  const all = [...new Set(terms.map(speciesOf))];
  throw new InputError(`cannot add up ${all.join(' and ')} values`, { port: 'value' });
}

function addMatrices(terms: Matrix[]): Matrix {
  const total = matrix(terms[0].shape);
  for (const { shape, data } of terms) {
    if (shape.join() !== total.shape.join()) {
      const sizes = [total.shape, shape].map((lengths) => lengths.join(' × '));
      throw new InputError(`cannot add matrices of sizes ${sizes.join(' and ')}`, {
        port: 'value',
      });
    }
    for (let i = 0; i < data.length; i++) total.data[i] += data[i];
  }
  return total;
}
