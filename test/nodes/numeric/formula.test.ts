import { describe, expect, it } from 'vitest';
import { ELEMENTARY } from '../../../src/numerics/formula/elementary.ts';
import { compileGradient } from '../../../src/numerics/formula/gradient.ts';
import { parseFormula } from '../../../src/numerics/formula/parse.ts';
import { compileScalar } from '../../../src/numerics/formula/scalar.ts';
import { expectClose } from '../../support/expect-close.ts';
import { runNode } from '../../support/run-node.ts';

const run = (formula, variables = {}) => runNode('FORMULA', { formula, ...variables });
const valueOf = (formula, variables = {}) => run(formula, variables).value;

describe('FORMULA', () => {
  it.each([
    ['1 + 2*3 - 4/8', 6.5],
    ['-2^2', -4],
    ['2**3**2', 512],
    ['2^-1*4', 2],
    ['2*-3', -6],
    ['8/4/2', 1],
    ['(-2)^3', -8],
    ['.5e1 + 1.', 6],
    ['4*ArcTan(1) - PI', 0],
    ['exp[0]', 1],
    ['entier(-2)', -2],
    ['entier(-2.5) + trailing(2.25)', -2.75],
    ['mod(-1, 3)', 2],
    ['gamma(5)', 24],
    ['1 < 2 & 2 # 2 | True', true],
    ['^1 = 2', true],
    ['!(1 <= 1) || false', false],
    ['(2 > 1)*5', 5],
    ['if(1 > 2, log(-1), 7)', 7],
    ['0 > 1 & log(-1) > 0', false],
    ['`ab` / "c" + string(1/3)', 'abc0.333333'],
    ['`a` < `b`', true],
    ['`a` = `A`', false],
    ['number(`1e3`)', 1000],
    ['type(row(2))', 'Matrix'],
    ['if(true, `yes`, 0)', 'yes'],
    ['row(3)^2', [1, 4, 9]],
    ['[1, row(2), 5]', [1, 1, 2, 5]],
    ['row(3) > 1', [0, 1, 1]],
    ['if([-1, 4] > 0, sqrt([-1, 4]), 0)', [0, 2]],
    ['rms([1, 3])', 1],
    ['median([9, 1, 2])', 2],
    ['sum(ones(2, 3)) + product(row(4))', 30],
    ['sort_down([1, 10, 2])', [10, 2, 1]],
    ['cumulate(reverse(row(3)))', [3, 5, 6]],
    ['maximum([1, 5]) - minimum([2, 3])', 3],
    ['any([0, 1]) & ^all([0, 1])', true],
    ['quantile(row(5), [0, 0.375])', [1, 2.5]],
  ])('evaluates %s', (formula, wanted) => expectClose(valueOf(formula), wanted, { abs: 1e-14 }));

  // From mpmath, at 40 digits.
  it.each([
    ['landau(-3)', 0.00067372861390806],
    ['landau(-0.001)', 0.17886960198622],
    ['landau(0)', 0.17885416067525],
    ['landau(5)', 0.03916341958129],
    ['landau(1000)', 1.0120571797161e-6],
    ['erf(0.3)', 0.32862675945913],
    ['erfc(1.99)', 0.004888586800383],
    ['erfc(2)', 0.0046777349810473],
    ['erfc(5)', 1.537459794428e-12],
    ['log_gamma(100.5)', 361.43554046778],
    ['gamma(-1.5)', 2.3632718012074],
  ])('knows %s', (formula, wanted) => expectClose(valueOf(formula), wanted, { rel: 1e-10 }));

  it('indexes matrices from 1', () => {
    const m = [
      [11, 12, 13],
      [21, 22, 23],
    ];
    expect(valueOf('m[2;3]', { m })).toBe(23);
    expectClose(valueOf('m[;3,1]', { m }), [
      [13, 11],
      [23, 21],
    ]);
    expectClose(valueOf('v[row(2) + 1]', { v: [5, 6, 7] }), [6, 7]);
    expectClose(valueOf('v[row(0)]', { v: [5, 6, 7] }), []);
  });

  it('propagates the errors of histograms', () => {
    const a = { min: 0, max: 2, contents: [4, 9] };
    const b = { min: 0, max: 2, contents: [16, 0] };
    expectClose(valueOf('2*a - b', { a, b }), { contents: [-8, 18], variances: [32, 36] });
    const ratio = run('a/b', { a, b });
    expectClose(ratio.value, { contents: [0.25, 0], variances: [(1 / 4 + 1 / 16) / 16, 0] });
    expect(ratio.warnings).toEqual([expect.stringContaining('1 of 2 bins')]);
    expect(() => run('a*b', { a, b: { ...b, max: 3 } })).toThrow(/column 2: one histogram has/);
  });

  it.each([
    ['1 + * 2', /column 5: expected a number/],
    ['(1 + 2', /column 7: expected "\)"/],
    ['', /column 1/],
    ['2 3', /column 3: expected an operator/],
    ['1 + sqr(2)', /column 5: .*did you mean "sqrt"/],
    ['sin(1, 2)', /sin takes 1 argument, not 2/],
    ['1 $ 2', /column 3/],
    ['`open', /closing quote/],
    ['1 < 2 < 3', /column 7: comparisons cannot be chained/],
    ['2 + log(-1)', /column 5: "log" has no finite/],
    ['1/[1, 0]', /column 2: .* 1 of 2 elements/],
    ['sqrt(-1) > 0', /column 1/],
    ['row(2) + row(3)', /column 8/],
    ['row(2)[3]', /column 7: index 3/],
    ['`a`*2', /column 4/],
    ['row(1e12)', /limit/],
    ['rnd_gauss(0, -1)', /no finite result/],
    ['unit + 1', /cannot be named/],
    ['constructor(1)', /no function "constructor"/],
  ])('explains what is wrong with "%s"', (formula, message) =>
    expect(() => run(formula)).toThrow(message),
  );

  it('refuses formulas that are too deep or too long, and takes long ones', () => {
    expect(() => run('('.repeat(1000))).toThrow(/nested too deeply/);
    expect(() => run('1+'.repeat(5000))).toThrow(/at most/);
    expect(valueOf(`${'1+'.repeat(1400)}1`)).toBe(1401);
  });

  it('takes the names of JavaScript as plain names', () => {
    expect(valueOf('constructor + toString', { constructor: 1, toString: 2 })).toBe(3);
    expect(compileScalar(parseFormula('2*__proto__'), ['__proto__'])([4])).toBe(8);
  });

  it('warns of a NaN that it inherits', () => {
    expect(run('x + 1', { x: [1, NaN] }).warnings).toEqual([expect.stringContaining('1 of 2')]);
    expectClose(valueOf('finite(x) & x > 0', { x: [1, NaN] }), [1, 0]);
  });

  it.each([
    ['rnd_uniform', 0.5, Math.sqrt(1 / 12)],
    ['rnd_gauss(3, 2)', 3, 2],
    ['rnd_exponential(2)', 2, 2],
    ['rnd_poisson(9)', 9, 3],
    ['rnd_polya(3)', 1, 0.5],
    ['rnd_gamma(4)', 4, 2],
    ['rnd_binomial(100, 0.2)', 20, 4],
    ['rnd_laplace', 0, Math.SQRT2],
  ])('draws %s with its mean and rms', (generator, mean, rms) => {
    const sample = valueOf(`sample(20000, ${generator})`);
    expectClose(runNode('STATISTICS', { sample }), { mean, rms }, { abs: 0.03 * rms });
  });

  it('draws rnd_landau from the density landau', () => {
    const entry = valueOf('sample(50000, rnd_landau)');
    const { histogram } = runNode('FILL_HISTOGRAM', {
      histogram: { bins: 30, min: -3, max: 12 },
      entry,
    });
    const fit = runNode('FIT_FUNCTION', {
      ...{ histogram, weighting: 'likelihood' },
      ...{
        function: 'n/2*landau((x - shift)/width)/width',
        start: { n: 4e4, shift: 0.3, width: 1.2 },
      },
    });
    [50000, 0, 1].forEach((wanted, k) =>
      expectClose(fit.parameters.data[k], wanted, { abs: 3.5 * fit.errors.data[k] }),
    );
    expect(fit.chi2).toBeLessThan(2 * fit.ndf);
  });

  it('draws once for each element of a parameter', () => {
    expect(new Set(valueOf('rnd_gauss(zeroes(5))').data).size).toBe(5);
  });
});

describe('compiled formulas', () => {
  const smooth = [...ELEMENTARY].filter(([name, { logical }]) => /^\w/.test(name) && !logical);

  it.each(smooth)('agree in value, and with differences in slope, for %s', (name, { slopes }) => {
    const names = ['a', 'b', 'c'].slice(0, slopes.length);
    const formula = parseFormula(`${name}(${names}) * a^a / (2 - a) + -a`);
    const point = [name.endsWith('cosh') ? 1.4 : 0.4, 0.7, 1.3];
    const scalar = compileScalar(formula, names);
    const { at, gradient } = compileGradient(formula, names, names.length);
    expect(at(point)).toBe(scalar(point));
    expect(valueOf(formula.text, Object.fromEntries(names.map((n, k) => [n, point[k]])))).toBe(
      at(point),
    );
    names.forEach((_, k) => {
      const [above, below] = [1e-5, -1e-5].map((step) => scalar(point.with(k, point[k] + step)));
      expectClose(gradient[k], (above - below) / 2e-5, { rel: 1e-6, abs: 1e-7 });
    });
  });
});
