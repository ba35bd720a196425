import { evaluateFormula } from '../src/numerics/formula/evaluate.ts';
import { parseFormula } from '../src/numerics/formula/parse.ts';
import { compileScalar } from '../src/numerics/formula/scalar.ts';
import { streamsOf } from '../src/numerics/random.ts';
import { cpuSeconds, figure, type Benchmarks, type Row } from './harness.ts';

const CALLS = 1_000_000;
const TARGET_MICROSECONDS = 5;

/** The mean of this over x from 0 to 1 is 1 − 2/e. */
const PULSE = 'x*exp(-x)';

function timed(name: string, at: (x: number) => number): Row {
  let sum = 0;
  const seconds = cpuSeconds(() => {
    sum = 0;
    for (let i = 0; i < CALLS; i++) sum += at((i + 0.5) / CALLS);
  });
  const microseconds = (1e6 * seconds) / CALLS;
  const error = Math.abs(sum / CALLS - (1 - 2 / Math.E));
  return {
    name,
    measured: `${figure(microseconds)} µs a call`,
    target: `${TARGET_MICROSECONDS} µs`,
    met: microseconds < TARGET_MICROSECONDS,
    accuracy: { text: `integral off by ${error.toExponential(0)}`, ok: error < 1e-10 },
  };
}

export const benchmarks: Benchmarks = {
  formula: () => {
    const surroundings = { random: () => streamsOf('formula')(0), warn: console.warn };
    const scalar = compileScalar(parseFormula(PULSE), ['x']);
    return [
      timed('formula on any value', (x) =>
        Number(evaluateFormula(parseFormula(PULSE), [x], surroundings)),
      ),
      timed('formula on numbers', (x) => scalar([x])),
    ];
  },
};
