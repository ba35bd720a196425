import { expect } from 'vitest';
import { expectClose } from '../../support/expect-close.ts';
import { runNode } from '../../support/run-node.ts';

const peak = { min: 0, max: 4, contents: [1, 5, 3, 1] };
const table = [
  [11, 12, 13],
  [21, 22, 23],
];
const x = [1, 2, 3, 4, 5, 6];
const counts = () => runNode('MATRIX_TO_HISTOGRAM', { matrix: [1, 2], min: 0, max: 2 }).histogram;
const workspace = () =>
  runNode('WORKSPACE', { names: 'h m n', h: counts(), m: table, n: 3 }).workspace;
const pairs = () => {
  const { histogram } = runNode('BOOK_HISTOGRAM_2D', {
    nx: 2,
    xmin: 0,
    xmax: 2,
    ny: 1,
    ymin: 0,
    ymax: 1,
  });
  return runNode('FILL_HISTOGRAM_2D', { histogram, x: [0.5, 1.5, 1.5], y: [0, 0, 1], weight: 2 })
    .histogram;
};
const powers = (order) => ({ x_vector: x, y_vector: x.map((t) => t ** order), x: 2.5 });
const mathiesonIntegral = (at) =>
  Math.atan(0.5 * Math.tanh(((3 * Math.PI) / 8) * at)) / (2 * Math.atan(0.5));

/** For each node type: its inputs, or a function that makes them, and the outputs to expect. */
const cases = {
  FORMULA: [{ formula: 'a*b + 1', a: [1, 2], b: 3 }, { value: [4, 7] }],
  VALUE: [{ value: [1, 2], unit: 'cm' }, { value: [1, 2] }],
  FILTER: [
    { value: [5, 6, 7], keep: [1, 0, 1] },
    { value: [5, 7], count: 2 },
  ],
  SELECT: [{ condition: [1, 0], then: [5, 6], else: -1 }, { value: [5, -1] }],
  RANGE: [{ from: 1, to: 100, count: 3, spacing: 'logarithmic' }, { values: [1, 10, 100] }],
  GRID: [
    { x: [1, 2], y: [5, 6, 7] },
    {
      x: [
        [1, 1, 1],
        [2, 2, 2],
      ],
      y: [
        [5, 6, 7],
        [5, 6, 7],
      ],
    },
  ],
  STATISTICS: [{ sample: [1, 3] }, { count: 2, mean: 2, err_mean: 1, rms: 1, median: 2 }],
  CARTESIAN_TO_POLAR: [
    { x: -2, y: -0 },
    { r: 2, phi: 180 },
  ],
  CARTESIAN_TO_INTERNAL: [
    { x: 0, y: Math.E },
    { rho: 1, phi: Math.PI / 2 },
  ],
  POLAR_TO_CARTESIAN: [
    { r: 2, phi: 30 },
    { x: Math.sqrt(3), y: 1 },
  ],
  POLAR_TO_INTERNAL: [
    { r: 1, phi: 180 },
    { rho: 0, phi: Math.PI, ok: true },
  ],
  INTERNAL_TO_CARTESIAN: [
    { rho: 1, phi: Math.PI },
    { x: -Math.E, y: 0 },
  ],
  INTERNAL_TO_POLAR: [
    { rho: 0, phi: Math.PI },
    { r: 1, phi: 180 },
  ],
  EXTREMUM: [
    { function: 'x*(2 - x)', minimum: 0, maximum: 3, search: 'maximum' },
    { extremum: 1, value: 1 },
  ],
  ZEROES: [
    { x_vector: [0, 1, 2], y_vector: [-1, 1, -3] },
    { nzero: 2, zero: [0.5, 1.25] },
  ],

  BOOK_HISTOGRAM: [
    { number_of_bins: 2, minimum: 1, maximum: 3 },
    { histogram: { min: 1, max: 3, contents: [0, 0] } },
  ],
  FILL_HISTOGRAM: [
    { histogram: peak, entry: [0, 3.5], weight: 2 },
    { histogram: { contents: [3, 5, 3, 3] } },
  ],
  HISTOGRAM: [
    { entry: [1, 2, 2], bins: 2, minimum: 0, maximum: 4 },
    { histogram: { contents: [1, 2] } },
  ],
  BARYCENTRE: [
    { histogram: peak, nbin: 2 },
    { barycentre: 15 / 8, ok: true },
  ],
  CONVOLUTE: [
    { ref1: peak, ref2: { min: -1, max: 1, contents: [1, 1] } },
    { ref3: { min: -0.5, contents: [1, 6, 8, 4, 1] } },
  ],
  CUMULATE_HISTOGRAM: [{ histogram: peak }, { histogram: { contents: [1, 6, 9, 10] } }],
  CUT_HISTOGRAM: [
    { histogram: peak, xmin: 1.2, xmax: 2.2 },
    { histogram: { min: 1, max: 3, contents: [5, 3] } },
  ],
  REBIN_HISTOGRAM: [{ histogram: peak, ngroup: 2 }, { histogram: { contents: [6, 4] } }],
  RESET_HISTOGRAM: [
    () => ({ workspace: workspace() }),
    { workspace: { items: { 0: { value: { max: 2, contents: [0, 0] } } } } },
  ],
  INQUIRE_HISTOGRAM: [
    { histogram: peak },
    { exists: true, set: true, channels: 4, mean: 1.9, rms: 0.8 },
  ],
  HISTOGRAM_TO_MATRIX: [
    { histogram: peak },
    { matrix: peak.contents, centres: [0.5, 1.5, 2.5, 3.5] },
  ],
  MATRIX_TO_HISTOGRAM: [
    { matrix: [1, 2], min: 0, max: 1, errors: [3, 4] },
    { histogram: { contents: [1, 2], variances: [9, 16] } },
  ],
  LIST_HISTOGRAMS: [
    () => ({ workspace: workspace() }),
    { text: 'h  2 bins from 0 to 2, 0 entries, mean 1.166667, rms 0.4714045' },
  ],
  DELETE_HISTOGRAM: [
    () => ({ workspace: workspace(), names: 'h' }),
    { workspace: { items: [{ name: 'm' }, { name: 'n' }] } },
  ],
  BOOK_HISTOGRAM_2D: [
    { nx: 1, xmin: 0, xmax: 1, ny: 2, ymin: 3, ymax: 4 },
    { histogram: { contents: [[0, 0]], y: { min: 3 } } },
  ],
  FILL_HISTOGRAM_2D: [{ x: [1, 2], y: [5, 9] }, { histogram: { outside: 0, y: { entries: 2 } } }],
  HISTOGRAM_2D_TO_MATRIX: [
    () => ({ histogram: pairs() }),
    { matrix: [[2], [2]], outside: 2, x_projection: { contents: [2, 4] } },
  ],

  BOOK_MATRIX: [
    { size: [2, 2] },
    {
      matrix: [
        [1, 3],
        [2, 4],
      ],
    },
  ],
  ADJUST_MATRIX: [{ matrix: table, size: [3, 1], pad: -1 }, { matrix: [[11], [21], [-1]] }],
  RESHAPE_MATRIX: [{ matrix: table, size: 3 }, { matrix: [11, 21, 12] }],
  DIMENSIONS: [{ matrix: table }, { n_dimensions: 2, dimension_vector: [2, 3] }],
  EXTRACT_SUBMATRIX: [{ matrix: table, isel: [2, []] }, { submatrix: [[21, 22, 23]] }],
  STORE_SUBMATRIX: [{ matrix: [1, 2, 3], isel: [3, 1], submatrix: [8, 9] }, { matrix: [9, 2, 8] }],
  INTERPOLATE: [
    {
      matrix: table,
      ord: [
        [0, 1],
        [0, 1, 2],
      ],
      points: [0.5, 1.5],
    },
    { out: [17.5] },
  ],
  INTERPOLATE_1: [powers(1), { y: 2.5 }],
  INTERPOLATE_2: [powers(2), { y: 2.5 ** 2 }],
  INTERPOLATE_3: [powers(3), { y: 2.5 ** 3 }],
  INTERPOLATE_4: [powers(4), { y: 2.5 ** 4 }],
  DERIVATIVE: [{ x, y: x.map((t) => t * t), x_int: [2.5, 4] }, { dy: [5, 8] }],
  MULTIPLY_MATRICES: [
    {
      a: [
        [0, 1],
        [2, 0],
      ],
      b: table,
    },
    {
      product: [
        [21, 22, 23],
        [22, 24, 26],
      ],
    },
  ],
  SOLVE_EQUATION: [
    {
      a: [
        [0, 2],
        [1, 1],
      ],
      b: [4, 3],
    },
    { x: [1, 2] },
  ],
  PRINT_MATRIX: [{ matrix: table }, { text: '2 × 3 matrix\n11  21\n12  22\n13  23' }],
  LIST_MATRICES: [() => ({ workspace: workspace() }), { text: 'm  2 × 3 matrix', count: 1 }],
  DELETE_MATRIX: [
    () => ({ workspace: workspace() }),
    { workspace: { items: [{ name: 'h' }, { name: 'n' }] } },
  ],
  WORKSPACE: [
    () => ({ workspace: workspace(), names: ['n'], n: 4 }),
    { workspace: { items: [{ name: 'h' }, { name: 'm' }, { value: 4 }] } },
  ],
  WORKSPACE_VALUE: [() => ({ workspace: workspace(), name: 'n' }), { value: 3 }],

  FIT_POLYNOMIAL: [
    { x, y: x.map((t) => 1 - t * t), n: 2 },
    { a: [1, 0, -1], ok: true },
  ],
  FIT_EXPONENTIAL: [
    { x, y: x.map((t) => Math.exp(2 - t / 2)) },
    { a: [2, -0.5], ok: true },
  ],
  FIT_FUNCTION: [
    { x, y: x.map((t) => 2 * t ** 3), function: 'a*x^n', n: 3, start: { a: 1 } },
    { parameters: [2], ok: true },
  ],
  FIT_GAUSSIAN: [
    { x, y: x.map((t) => Math.exp(-((t - 3.2) ** 2) / 2)) },
    { mean: 3.2, sigma: 1, ok: true },
  ],
  FIT_POLYA: [
    { x, y: x.map((t) => t * Math.exp(-t)), fixed: { offset: 0 } },
    { factor: 1, theta: 1, mean: 2, ok: true },
  ],
  FIT_MATHIESON: [
    { x, y: x.map((t) => mathiesonIntegral(t - 2.7) - mathiesonIntegral(t - 3.7)), distance: 1 },
    { norm: 1, centre: 3.2, k3: 0.25, ok: true },
  ],
};

export const examples = {
  ...Object.fromEntries(
    Object.entries(cases).map(([type, [inputs, wanted]]) => [
      type,
      () =>
        expectClose(runNode(type, typeof inputs === 'function' ? inputs() : inputs), wanted, {
          abs: 1e-7,
        }),
    ]),
  ),
  PRINT_HISTOGRAM: () => {
    const { text } = runNode('PRINT_HISTOGRAM', { histogram: peak, x_title: 't', title: 'Times' });
    expect(text).toMatch(/^Times\n.*\nt from +to +content +error\n +0 +1 +1 +1 {2}#{8}\n/);
  },
  PREPARE_RND_FUNCTION: () => {
    const { distribution } = runNode('PREPARE_RND_FUNCTION', {
      function: 'x^n',
      n: 2,
      min: 0,
      max: 1,
    });
    const { value } = runNode('FORMULA', {
      formula: 'mean(sample(10000, rnd_function))',
      distribution,
    });
    expectClose(value, 0.75, { abs: 0.007 });
  },
};
