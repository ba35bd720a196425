import { expect } from 'vitest';
import { cellOf, chamberOf, draw, fieldOf, fit, gas, signals } from '../../plot/gallery.ts';
import { expectThrough, pictureOf } from '../../plot/picture.ts';
import { runNode } from '../../support/run-node.ts';

const AREA = { area: { xmin: -1, ymin: -0.5, xmax: 1, ymax: 0.5 } };

function expectEqualScales({ pixel }): void {
  expect(pixel(1, 0)[0] - pixel(0, 0)[0]).toBeCloseTo(pixel(0, 0)[1] - pixel(0, 1)[1], 6);
}

export const examples = {
  PLOT_VALUE: () => {
    const picture = pictureOf(draw(['PLOT_VALUE', { value: cellOf(), title: 'Tube' }]));
    expect(picture.words).toEqual(expect.arrayContaining(['Tube', 's: 3080 V', 'x [cm]']));
    expectEqualScales(picture);
  },
  PLOT_HISTOGRAM: () => {
    const histogram = { min: 0, max: 3, contents: [1, 4, 2] };
    const picture = pictureOf(
      draw(
        ['HPLOT', { histogram }],
        ['PLOT_HISTOGRAM', { histogram: { ...histogram, contents: [5, 0, 0] } }],
      ),
    );
    expect(picture.panels).toHaveLength(1);
    expectThrough(picture.path('blue'), [
      picture.pixel(1, 4),
      picture.pixel(2, 4),
      picture.pixel(3, 2),
    ]);
    expectThrough(picture.path('red'), [picture.pixel(1, 5)]);
    expect(picture.words).toContain('Mean: 1.643');
  },
  PLOT_FIT: () => {
    const value = fit();
    const picture = pictureOf(draw(['PLOT_FIT', { fit: value }]));
    const curve = picture.paths.find(({ stroke }) => stroke === picture.path('red').stroke);
    const [integral, mean, sigma] = value.parameters;
    expectThrough(curve, [picture.pixel(mean, integral / (sigma * Math.sqrt(2 * Math.PI)))], 3);
    expect(picture.words.join('|')).toMatch(/σ = 0\.00\d+ ± 0\.0000\d\d/);
  },
  PLOT_SIGNAL: () => {
    const picture = pictureOf(
      draw(['PLOT_SIGNAL', { signals: signals(), threshold: -0.5, time: 0.11 }]),
    );
    expectThrough(picture.path('blue'), [picture.pixel(0.14, -12 / Math.E ** 2)], 6);
    expectThrough(
      picture.paths.find((path) => path['stroke-dasharray']),
      [picture.pixel(0, -0.5)],
    );
    expect(picture.words).toEqual(
      expect.arrayContaining(['Threshold: −0.5 µA', 'Crossing: 0.11 µs']),
    );
  },
  PLOT_GAS: () => {
    const picture = pictureOf(draw(['PLOT_GAS', { gas: gas(), xmin: 1000, xmax: 3000 }]));
    const { drift } = runNode('DRIFT_VELOCITY', { gas: gas(), ex: 2000, ey: 0, ez: 0 });
    const curve = picture.paths.find(({ stroke }) => stroke === picture.path('blue').stroke);
    const [x, y] = picture.pixel(2000, drift);
    const nearest = curve.points.reduce((a, b) =>
      Math.abs(b[0] - x) < Math.abs(a[0] - x) ? b : a,
    );
    expect(Math.abs(nearest[1] - y)).toBeLessThan(0.5);
  },
  PLOT_FIELD: () => {
    const { plot } = runNode('PLOT_FIELD', { field: fieldOf(), levels: 500, grid: 100 });
    const { x, y } = plot.panels[0].layers[0];
    const radius = 1.46 * (0.0025 / 1.46) ** (500 / 3080);
    const radii = Array.from(x, (_, i) => Math.hypot(x[i], y[i])).filter(Number.isFinite);
    expect(radii.length).toBeGreaterThan(100);
    expect(Math.max(...radii.map((r) => Math.abs(r / radius - 1)))).toBeLessThan(1e-3);
    expect(pictureOf(plot).words).toContain('Potential [V]');
  },
  PLOT_FIELD_AREA: () => {
    const picture = pictureOf(draw(['PLOT_FIELD_AREA', { field: fieldOf(), title: 'Area' }]));
    expectThrough(picture.path('grey'), [picture.pixel(1.46, 0), picture.pixel(0, -1.46)]);
    expectEqualScales(picture);
    expect(pictureOf(draw(['PLOT_FIELD_AREA', { field: fieldOf(), view: 'y-z' }])).words).toContain(
      'z [cm]',
    );
  },
  PLOT_DRIFT_AREA: () => {
    const picture = pictureOf(draw(['PLOT_DRIFT_AREA', { chamber: chamberOf(undefined, AREA) }]));
    const { rect } = picture.panels[0];
    expect(rect.width / rect.height).toBeCloseTo(2, 6);
    expect(picture.pixel(-1, 0.5)).toEqual([rect.left, expect.closeTo(rect.top)]);
  },
  PLOT_DRIFT_LINE: () => {
    const { lines } = runNode('DRIFT_ELECTRON', { chamber: chamberOf(), x: [1, 0], y: [0, -1.2] });
    const picture = pictureOf(draw(['PLOT_DRIFT_LINE', { lines }]));
    expectThrough(
      picture.path('orange'),
      [picture.pixel(1, 0), picture.pixel(0, -1.2), picture.pixel(0, 0)],
      1,
    );
    expectThrough(picture.path('grey'), [picture.pixel(1.46, 0)]);
  },
  PLOT_TRACK: () => {
    const track = { from: [0.3, -1, 0], to: [0.5, 1, 0], lines: 5 };
    const picture = pictureOf(draw(['PLOT_TRACK', { track, chamber: chamberOf() }]));
    expectThrough(picture.path('green'), [picture.pixel(0.3, -1), picture.pixel(0.5, 1)]);
  },
};
