import { landau } from '../landau.ts';
import { digamma, erf, erfc, gamma, logGamma } from '../special.ts';

/** A function of up to three numbers, which acts on each element of a matrix or a histogram. */
export interface Elementary {
  readonly apply: OfNumbers;
  /** The partial derivative with respect to each operand. Their number is the function's arity. */
  readonly slopes: readonly OfNumbers[];
  /** The result is 1 for true and 0 for false. */
  readonly logical?: boolean;
}

type OfNumbers = (a: number, b: number, c: number) => number;

const zero = (): number => 0;
const one = (): number => 1;

function smooth(apply: OfNumbers, ...slopes: OfNumbers[]): Elementary {
  return { apply, slopes };
}

/** A test of an undefined number stays undefined, so that it cannot pass for "false" unseen. */
function test(holds: (a: number, b: number) => boolean): Elementary {
  const apply = (a: number, b: number): number =>
    Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds(a, b));
  return { apply, slopes: [zero, zero], logical: true };
}

function truth(a: number): number {
  return Math.abs(Math.sign(a));
}

function gaussianSlope(x: number): number {
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x);
}

function landauSlope(x: number): number {
  const step = 1e-4 * Math.max(1, x);
  return (landau(x + step) - landau(x - step)) / (2 * step);
}

const arcsin = smooth(Math.asin, (x) => 1 / Math.sqrt(1 - x * x));
const arccos = smooth(Math.acos, (x) => -1 / Math.sqrt(1 - x * x));
const arctan = smooth(Math.atan, (x) => 1 / (1 + x * x));
const arcsinh = smooth(Math.asinh, (x) => 1 / Math.hypot(1, x));
const arccosh = smooth(Math.acosh, (x) => 1 / Math.sqrt(x * x - 1));
const arctanh = smooth(Math.atanh, (x) => 1 / (1 - x * x));
const log = smooth(Math.log, (x) => 1 / x);
const floor = smooth(Math.floor, zero);
const arctan2 = smooth(
  Math.atan2,
  (y, x) => x / (x * x + y * y),
  (y, x) => -y / (x * x + y * y),
);

const operators: Record<string, Elementary> = {
  '+': smooth((a, b) => a + b, one, one),
  '-': smooth(
    (a, b) => a - b,
    one,
    () => -1,
  ),
  '*': smooth(
    (a, b) => a * b,
    (_, b) => b,
    (a) => a,
  ),
  '/': smooth(
    (a, b) => a / b,
    (_, b) => 1 / b,
    (a, b) => -a / b / b,
  ),
  '^': smooth(
    (a, b) => (b === 2 ? a * a : a ** b),
    (a, b) => (b === 0 ? 0 : b * a ** (b - 1)),
    (a, b) => (a === 0 ? 0 : a ** b * Math.log(a)),
  ),
  negate: smooth(
    (a) => -a,
    () => -1,
  ),
  '=': test((a, b) => a === b),
  '#': test((a, b) => a !== b),
  '<': test((a, b) => a < b),
  '<=': test((a, b) => a <= b),
  '>': test((a, b) => a > b),
  '>=': test((a, b) => a >= b),
  '&': { apply: (a, b) => (b === 0 ? 0 : a && truth(b)), slopes: [zero, zero], logical: true },
  '|': { apply: (a, b) => (a || b ? 1 : a + b), slopes: [zero, zero], logical: true },
  not: { apply: (a) => 1 - truth(a), slopes: [zero], logical: true },
  finite: { apply: (a) => Number(Number.isFinite(a)), slopes: [zero], logical: true },
  if: smooth(
    (condition, yes, no) => (condition === 0 ? no : condition && yes),
    zero,
    truth,
    (condition) => 1 - truth(condition),
  ),
};

const functions: Record<string, Elementary> = {
  ...{ arcsin, arccos, arctan, arcsinh, arccosh, arctanh, arctan2, log, floor },
  ...{ asin: arcsin, acos: arccos, atan: arctan, atan2: arctan2, ln: log, entier: floor },
  ...{ asinh: arcsinh, acosh: arccosh, atanh: arctanh },
  exp: smooth(Math.exp, Math.exp),
  log10: smooth(Math.log10, (x) => Math.LOG10E / x),
  sqrt: smooth(Math.sqrt, (x) => 0.5 / Math.sqrt(x)),
  sin: smooth(Math.sin, Math.cos),
  cos: smooth(Math.cos, (x) => -Math.sin(x)),
  tan: smooth(Math.tan, (x) => Math.cos(x) ** -2),
  sinh: smooth(Math.sinh, Math.cosh),
  cosh: smooth(Math.cosh, Math.sinh),
  tanh: smooth(Math.tanh, (x) => Math.cosh(x) ** -2),
  abs: smooth(Math.abs, Math.sign),
  sign: smooth(Math.sign, zero),
  ceil: smooth(Math.ceil, zero),
  round: smooth((x) => Math.sign(x) * Math.round(Math.abs(x)), zero),
  trailing: smooth((x) => x - Math.floor(x), one),
  erf: smooth(erf, gaussianSlope),
  erfc: smooth(erfc, (x) => -gaussianSlope(x)),
  gamma: smooth(gamma, (x) => gamma(x) * digamma(x)),
  log_gamma: smooth(logGamma, digamma),
  landau: smooth(landau, landauSlope),
  mod: smooth(
    (a, b) => a - b * Math.floor(a / b),
    one,
    (a, b) => -Math.floor(a / b),
  ),
  hypot: smooth(
    (a, b) => Math.hypot(a, b),
    (a, b) => a / Math.hypot(a, b),
    (a, b) => b / Math.hypot(a, b),
  ),
  min: smooth(
    (a, b) => Math.min(a, b),
    (a, b) => Number(a <= b),
    (a, b) => Number(a > b),
  ),
  max: smooth(
    (a, b) => Math.max(a, b),
    (a, b) => Number(a >= b),
    (a, b) => Number(a < b),
  ),
};

export const ELEMENTARY: ReadonlyMap<string, Elementary> = new Map(
  Object.entries({ ...operators, ...functions }),
);
