import { plotOf } from '../../src/nodes/views/index.ts';
import { evenlySpaced } from '../../src/numerics/spacing.ts';
import { streamsOf } from '../../src/numerics/random.ts';
import { runNode, type Outputs } from '../support/run-node.ts';

/** Passes a plot through nodes, each given as its type and its other inputs. */
export function draw(...steps: [type: string, inputs?: Outputs][]) {
  return steps.reduce((plot, [type, inputs]) => runNode(type, { plot, ...inputs }).plot, undefined);
}

const range = (from, to, count) => Array.from(evenlySpaced(from, to, count));

function gaussians(count, mean, sigma, seed = 0) {
  const random = streamsOf('gallery')(seed);
  return Array.from({ length: count }, () => mean + sigma * random.gaussian());
}

const TUBE = {
  wires: [{ x: 0, y: 0, diameter: 0.005, voltage: 3080, label: 's' }],
  tube: { radius: 1.46, edges: 0, voltage: 0, label: 't' },
};

const strips = range(-2, 1.5, 8).map((min) => ({ along: 'z', min, max: min + 0.5, label: 'a' }));

export const TWENTY_WIRES = {
  wires: range(-1.9, 1.9, 20).map((x, i) =>
    i % 2
      ? { x, y: 0, diameter: 0.01, voltage: 0, label: 'p' }
      : { x, y: 0, diameter: 0.002, voltage: 2000, label: 's' },
  ),
  planes: [
    { axis: 'y', at: -0.6, voltage: 0, label: 'b', strips },
    { axis: 'y', at: 1.2, voltage: -800, label: 'c' },
  ],
};

const PERIODIC = {
  wires: [{ x: 0, y: 0, diameter: 0.002, voltage: 3000, label: 's' }],
  planes: [-0.5, 0.5].map((at) => ({ axis: 'y', at, voltage: 0, label: 'c' })),
  period: { x: 0.2 },
};

export const cellOf = (description = TUBE) => runNode('CELL', description).cell;
export const fieldOf = (description) => runNode('SOLVE_FIELD', { cell: cellOf(description) }).field;
export const gas = () =>
  runNode('GAS_FILE', { path: 'data/ar93-co2-7-3bar.gas', ion_mobility: 'data/ion-mobility.json' })
    .gas;
export const chamberOf = (description, options = {}) =>
  runNode('CHAMBER', { field: fieldOf(description), gas: gas(), ...options }).chamber;

export const histogram = (mean = 0.21, seed = 0) =>
  runNode('HISTOGRAM', { entry: gaussians(2000, mean, 0.004, seed) }).histogram;
export const fit = () => runNode('FIT_GAUSSIAN', { histogram: histogram() }).fit;

export function signals() {
  const empty = runNode('NEW_SIGNALS', { electrodes: ['s'], start: 0, step: 0.002, samples: 300 });
  const direct = range(0, 0.598, 300).map((t) => {
    const u = Math.max(0, t - 0.1) / 0.02;
    return -3 * u * u * Math.exp(-u) + 0.02 * Math.sin(900 * t);
  });
  return runNode('STORE_SIGNAL', { signals: empty.signals, electrode: 1, direct }).signals;
}

export const hills = range(-3, 3, 40).map((x) =>
  range(-2, 2, 30).map(
    (y) => 2 * Math.exp(-((x - 1) ** 2) - y * y) - Math.exp(-((x + 1) ** 2) - (y - 0.5) ** 2),
  ),
);
const HILLS = {
  matrix: hills,
  x_vector: [-3, 3],
  y_vector: [-2, 2],
  x_label: 'x [cm]',
  y_label: 'y [cm]',
};

const x = range(0, 5, 51);
const volts = range(1600, 2400, 9);

/** Every kind of picture. With GALLERY=1, gallery.test.ts writes them to results/gallery. */
export const gallery = {
  histogram: () => plotOf(histogram(), { name: 'Crossing time', unit: 'µs' }),
  fit: () => plotOf(fit(), { name: 'Crossing time', unit: 'µs' }),
  'two-histograms': () =>
    draw(
      [
        'PLOT_HISTOGRAM',
        { histogram: histogram(), legend: 'first', log_y: true, xmax: 0.24, x_label: 't [µs]' },
      ],
      ['PLOT_HISTOGRAM', { histogram: histogram(0.22, 1), legend: 'second', errors: true }],
    ),
  signal: () =>
    draw(['PLOT_SIGNAL', { signals: signals(), threshold: -0.5, time: 0.1112, title: 'One muon' }]),
  gain: () =>
    draw(
      [
        'PLOT_FRAME',
        {
          log_y: true,
          x_label: 'Anode voltage [V]',
          y_label: 'Gain',
          title: '&alpha; < &Omega; & "{a|b}"',
        },
      ],
      [
        'PLOT_ERROR_BAND',
        {
          x: volts,
          y1: volts.map((v) => Math.exp(v / 190)),
          y2: volts.map((v) => Math.exp(v / 180)),
          legend: 'model',
        },
      ],
      [
        'PLOT_ERROR_BAR',
        {
          x: volts,
          y: volts.map((v) => Math.exp(v / 186)),
          ex: 20,
          ey: volts.map((v) => 0.3 * Math.exp(v / 186)),
          type: 'square',
          colour: 'red',
          legend: 'measured',
        },
      ],
      ['PLOT_COMMENT', { place: 'up-left', text: 'Ar/CO₂ 93/7' }],
      ['PLOT_COMMENT', { place: 'down-right', text: '3 bar' }],
    ),
  figures: () =>
    draw(
      ['PLOT_FRAME', { xmin: 0, ymin: -1.5, xmax: 5, ymax: 3 }],
      ...[1, 2, 3, 4].map((n) => [
        'PLOT_LINE',
        { x, y: x.map((u) => Math.sin(n * u) / n), option: `function-${n}`, legend: `n = ${n}` },
      ]),
      ...['circle', 'dot', 'square', 'triangle', 'diamond', 'cross', 'plus', 'asterisk'].map(
        (marker_type, i) => ['PLOT_MARKERS', { x: 0.3 + 0.3 * i, y: 2.6, marker_type, size: 10 }],
      ),
      ['PLOT_AREA', { x: [0.3, 1.2, 0.8], y: [1.3, 1.4, 2.2], area_type: 'function-3' }],
      ['PLOT_ARROW', { x0: 2.3, y0: 1.7, x1: 1.6, y1: 1.03 }],
      ['PLOT_TEXT', { x: 2.35, y: 1.7, string: '&pi;/2', font: 'times-italic', size: 18 }],
      [
        'PLOT_TEXT',
        { x: 3.3, y: 1.2, string: 'turned', alignment: 'centre-half', orientation: 45 },
      ],
    ),
  gks: () =>
    draw(
      ['PLOT_START'],
      ['GKS_POLYLINE', { x: [0.05, 0.95, 0.95, 0.05, 0.05], y: [0.05, 0.05, 0.95, 0.95, 0.05] }],
      ['GKS_POLYLINE', { x: [0.1, 0.9], y: [0.85, 0.85] }],
      ['GKS_SET_CHARACTER_HEIGHT', { height: 0.04 }],
      ['GKS_TEXT', { x: 0.1, y: 0.85, text: 'Base' }],
      ['GKS_SET_TEXT_ALIGNMENT', { hor: 'right', vert: 'cap' }],
      ['GKS_SET_CHARACTER_SPACING', { spacing: 0.4 }],
      ['GKS_TEXT', { x: 0.9, y: 0.85, text: 'Spaced wide' }],
      ['SET_TEXT_ATTRIBUTES', { representation: 'courier-bold', size: 20, colour: 'blue' }],
      ['GKS_SET_CHARACTER_UP_VECTOR', { x: -1, y: 1 }],
      ['GKS_SET_CHARACTER_EXPANSION', { expansion: 2 }],
      ['GKS_TEXT', { x: 0.4, y: 0.75, text: 'Expanded' }],
      ['GKS_WINDOW', { nt: 2, xmin: -1, xmax: 1, ymin: -1, ymax: 1 }],
      ['GKS_VIEWPORT', { nt: 2, xmin: 0.1, xmax: 0.4, ymin: 0.1, ymax: 0.4 }],
      ['GKS_SELECT_NT', { nt: 2 }],
      ['SET_AREA_ATTRIBUTES', { representation: 'function-2' }],
      ['GKS_AREA', { x: [-1.2, 0, 1.2, 0], y: [0, 1.2, 0, -1.2] }],
      [
        'PLOT_GRAPH',
        { x, y: x.map(Math.cos), viewport: { xmin: 0.45, xmax: 0.93, ymin: 0.1, ymax: 0.55 } },
      ],
    ),
  contours: () =>
    draw(['PLOT_CONTOURS', { ...HILLS, label: true, n_contours: 12, z_label: 'Height' }]),
  'heat-map': () => draw(['PLOT_CONTOURS', { ...HILLS, fill: true, equal_scales: true }]),
  surface: () => draw(['PLOT_SURFACE', { ...HILLS, z_label: 'Height [cm]', title: 'Two hills' }]),
  'surface-behind': () => draw(['PLOT_SURFACE', { ...HILLS, z_label: 'z', theta: 50, phi: 235 }]),
  'histogram-2d': () =>
    plotOf(
      runNode('FILL_HISTOGRAM_2D', { x: gaussians(20000, 0, 1), y: gaussians(20000, 5, 2, 1) })
        .histogram,
    ),
  gas: () => plotOf(gas()),
  cell: () => plotOf(cellOf(TWENTY_WIRES)),
  field: () => plotOf(fieldOf(TWENTY_WIRES)),
  'periodic-field': () => plotOf(fieldOf(PERIODIC)),
  'tube-field': () => plotOf(fieldOf(TUBE)),
  'field-strength': () =>
    draw([
      'PLOT_FIELD',
      {
        field: fieldOf(TWENTY_WIRES),
        quantity: 'e',
        fill: true,
        xmin: -0.5,
        xmax: 0.5,
        ymin: -0.4,
        ymax: 0.4,
      },
    ]),
  'drift-lines': () => {
    const starts = { chamber: chamberOf(TWENTY_WIRES), x: range(-1.8, 1.8, 50), y: 1.1 };
    return plotOf(runNode('DRIFT_ELECTRON', starts).lines);
  },
  event: () => {
    const chamber = chamberOf();
    const model = runNode('PARTICLE_TRACK', {
      chamber,
      distance: 0.6,
      particle: 'muon',
      momentum: 170,
    });
    const { track } = runNode('NEW_TRACK', { track: model.track });
    const { x, y, z } = runNode('GET_CLUSTER', { track });
    const { lines } = runNode('DRIFT_MC_ELECTRON', { chamber, x, y, z });
    return draw(
      ['PLOT_DRIFT_LINE', { lines, legend: 'Electrons', title: 'One muon' }],
      ['PLOT_TRACK', { track, legend: 'Muon' }],
    );
  },
  avalanche: () => {
    const chamber = chamberOf({ ...TUBE, wires: [{ ...TUBE.wires[0], voltage: 2600 }] });
    return plotOf(runNode('AVALANCHE', { chamber, x: 0.015, y: 0.01, z: 0 }).electrons);
  },
  'polar-cell': () =>
    plotOf(
      fieldOf({
        coordinates: 'polar',
        wires: [1.5, 2, 2.5].map((r) => ({
          r,
          phi: 30,
          diameter: 0.01,
          voltage: 2000,
          label: 's',
        })),
        planes: [
          ['r', 1],
          ['r', 3],
          ['phi', 10],
          ['phi', 50],
        ].map(([axis, at]) => ({ axis, at, voltage: 0, label: 'c' })),
      }),
    ),
  oblique: () =>
    draw(
      ['PLOT_FIELD_AREA', { field: fieldOf(TUBE), normal: [1, 2, 3] }],
      [
        'PROJECT_LINE',
        {
          x: x.map((u) => Math.cos(3 * u)),
          y: x.map((u) => Math.sin(3 * u)),
          z: x.map((u) => 0.5 * u - 1.2),
        },
      ],
    ),
};
