import { expect } from 'vitest';
import { draw, hills } from '../../plot/gallery.ts';
import { expectThrough, pictureOf } from '../../plot/picture.ts';
import { expectClose } from '../../support/expect-close.ts';

const FRAME = ['PLOT_FRAME', { xmin: 0, ymin: 0, xmax: 4, ymax: 2 }];
const POINTS = { x: [1, 2, 3], y: [0.5, 1.5, 1] };

const framed = (...steps) => pictureOf(draw(FRAME, ...steps));
const pixels = (picture, { x, y } = POINTS) => x.map((_, i) => picture.pixel(x[i], y[i]));
const count = (path, command) => path.d.split(command).length - 1;

/** The text "abc" in the middle of a page of 720 pixels, after some settings. */
const written = (...steps) =>
  pictureOf(draw(['PLOT_START'], ...steps, ['GKS_TEXT', { x: 0.5, y: 0.5, text: 'abc' }]));

const DIAGONAL = ['GKS_POLYLINE', { x: [0, 1], y: [0, 1] }];
const inkOf = (...steps) => pictureOf(draw(...steps)).path('foreground').points;

function label(axis: string) {
  const picture = framed([`PLOT_${axis.toUpperCase()}_LABEL`, { label: '&mu; [1/cm]' }]);
  expect(picture.words).not.toContain(axis);
  expect(picture.text('μ [1/cm]').matrix[0]).toBe(axis === 'x' ? 1 : 0);
}

function projection(type: string, inputs = {}) {
  const plot = draw(FRAME);
  const side = {
    ...plot,
    panels: [{ ...plot.panels[0], projection: { right: [1, 0, 0], up: [0, 0, 1] } }],
  };
  const space = { vector_1: POINTS.x, vector_2: 9, vector_3: POINTS.y };
  return pictureOf(draw([type, { plot: side, ...space, ...inputs }]));
}

export const examples = {
  PLOT_FRAME: () => {
    const picture = pictureOf(
      draw([
        'PLOT_FRAME',
        { xmin: 1, ymin: -2, xmax: 1000, ymax: 2, log_x: true, x_label: 'E', title: 'T' },
      ]),
    );
    const ticks = ['1', '10', '100', '1000'].map(
      (words) => picture.texts.find(({ text }) => text === words).at[0],
    );
    expect(ticks[3] - ticks[2]).toBeCloseTo(ticks[1] - ticks[0], 1);
    expect(picture.words).toEqual(expect.arrayContaining(['E', 'T', '−2.0']));
  },
  PLOT_AXES: () => {
    const { words } = framed(['PLOT_AXES', { ymin: 0.001, ymax: 1e6, log_y: true }]);
    expect(words).toContain('10⁶');
  },
  PLOT_START: () => {
    const picture = framed(['PLOT_START'], DIAGONAL);
    expect(picture.path('foreground').points).toEqual([
      [0, 500],
      [720, 0],
    ]);
  },
  PLOT_END: () => {
    const picture = framed(['PLOT_END', { string: 'a < b' }], ['PLOT_LINE', POINTS]);
    expect(picture.svg).toContain('<title>a &lt; b</title>');
    expect(picture.words.filter((words) => words === 'x')).toHaveLength(2);
  },
  PLOT_TITLE: () => {
    const picture = framed(['PLOT_TITLE', { title: 'old' }], ['PLOT_TITLE', { title: 'new' }]);
    expect(picture.words).not.toContain('old');
    expect(picture.text('new').at[1]).toBeLessThan(picture.pixel(0, 2)[1]);
  },
  PLOT_X_LABEL: () => label('x'),
  PLOT_Y_LABEL: () => label('y'),
  PLOT_COMMENT: () => {
    const picture = framed(
      ['PLOT_COMMENT', { place: 'up-left', text: 'a' }],
      ['PLOT_COMMENT', { place: 'down-right', text: 'b' }],
    );
    const [a, b] = [picture.text('a').at, picture.text('b').at];
    expect(a[0]).toBeCloseTo(picture.pixel(0, 0)[0], 1);
    expect(b[0]).toBeCloseTo(picture.pixel(4, 0)[0], 1);
    expect(a[1]).toBeLessThan(b[1]);
  },
  PLOT_GRAPH: () => {
    const picture = pictureOf(
      draw(['PLOT_GRAPH', { x_vector: POINTS.x, y_vector: POINTS.y, y_label: 'gain' }]),
    );
    expectThrough(picture.path('blue'), pixels(picture));
    expect(picture.words).toEqual(expect.arrayContaining(['gain', '3.0']));
  },
  PLOT_LINE: () => {
    const picture = framed(['PLOT_LINE', { ...POINTS, option: 'FUNCTION-2' }]);
    expectThrough(picture.path('red'), pixels(picture));
    expect(picture.path('red')['stroke-dasharray']).toBeTruthy();
  },
  PLOT_MARKERS: () => {
    const picture = framed(['PLOT_MARKERS', { ...POINTS, marker_type: 'plus', size: 10 }]);
    expectThrough(
      picture.path('blue'),
      pixels(picture).map(([x, y]) => [x + 5, y]),
    );
  },
  PLOT_RULE: () => {
    const picture = framed(['PLOT_RULE', { y: 0.7, colour: 'red' }]);
    expectThrough(picture.path('red'), pixels(picture, { x: [0, 4], y: [0.7, 0.7] }));
  },
  PLOT_AREA: () => {
    const picture = framed(['PLOT_AREA', { ...POINTS, area_type: 'solid', colour: '#123456' }]);
    expectThrough(picture.path('#123456'), pixels(picture));
    expect(picture.path('#123456').fill).toBe('#123456');
  },
  PLOT_ARROW: () => {
    const picture = framed([
      'PLOT_ARROW',
      { x0: 1, x1: 3, y0: 1, y1: 1, colour: 'red', tip_angle: 30, tip_length: 20 },
    ]);
    const [x, y] = picture.pixel(3, 1);
    expectThrough(picture.path('red'), [
      [x, y],
      [x - 17.32, y - 10],
      [x - 17.32, y + 10],
    ]);
  },
  PLOT_ERROR_BAND: () => {
    const picture = framed(['PLOT_ERROR_BAND', { x: POINTS.x, y1: POINTS.y, y2: [1.8, 1.9, 1.8] }]);
    expectThrough(picture.path('blue'), [...pixels(picture), picture.pixel(2, 1.9)]);
  },
  PLOT_ERROR_BAR: () => {
    const errors = { 'ex-': 0.1, 'ey-': 0.2, 'ex+': 0.3, 'ey+': 0.4 };
    const picture = framed(['PLOT_ERROR_BAR', { x: 2, y: 1, ...errors }]);
    const bars = picture.paths.find(({ stroke }) => stroke === picture.path('blue').fill);
    expectThrough(bars, pixels(picture, { x: [1.9, 2.3, 2, 2], y: [1, 1, 0.8, 1.4] }));
  },
  PLOT_TEXT: () => {
    const style = { font: 'TIMES-ROMAN', alignment: 'RIGHT-HALF', orientation: 90, size: 20 };
    const picture = framed(['PLOT_TEXT', { x: 1, y: 1.5, string: '&Delta;t', ...style }]);
    const text = picture.text('Δt');
    expectClose(
      text,
      { at: picture.pixel(1, 1.5), matrix: [0, -1, 1, 0], 'text-anchor': 'end' },
      { abs: 0.1 },
    );
    expect(text.style).toMatch(/20px.*Times/);
  },
  PLOT_CONTOURS: () => {
    const matrix = [
      [0, 0],
      [1, 1],
      [2, 2],
    ];
    const picture = pictureOf(
      draw([
        'PLOT_CONTOURS',
        { matrix, levels: 0.5, label: true, 'x-vector': [0, 10, 40], 'y-vector': [0, 1] },
      ]),
    );
    const contour = picture.paths.find(
      (path) => path['stroke-width'] === '1.2' && path.fill === 'none',
    );
    expectThrough(contour, pixels(picture, { x: [5, 5], y: [0, 1] }));
    expect(picture.text('0.5').at[0]).toBeCloseTo(picture.pixel(5, 0)[0], 0);
  },
  PLOT_SURFACE: () => {
    const [front, back] = [30, 210].map((phi) =>
      pictureOf(draw(['PLOT_SURFACE', { matrix: hills, phi, x_label: 'u' }])),
    );
    expect(front.paths.filter((path) => count(path, 'Z') === 1)).toHaveLength(39 * 29);
    expect(front.words).toContain('u');
    expect(back.svg).not.toBe(front.svg);
  },
  PROJECT_LINE: () => {
    const picture = projection('PROJECT_LINE');
    expectThrough(picture.path('blue'), pixels(picture));
  },
  PROJECT_MARKERS: () => {
    const picture = projection('PROJECT_MARKERS', { representation: 'plus', size: 10 });
    expectThrough(
      picture.path('blue'),
      pixels(picture).map(([x, y]) => [x, y + 5]),
    );
  },
  GKS_POLYLINE: () =>
    expect(inkOf(DIAGONAL)).toEqual([
      [0, 720],
      [720, 0],
    ]),
  GKS_POLYMARKER: () =>
    expect(inkOf(['GKS_POLYMARKER', { x: 0.5, y: 0.25 }])).toEqual([[356.5, 540]]),
  GKS_AREA: () =>
    expect(inkOf(['GKS_AREA', { x: [0, 1, 1], y: [0, 0, 0.5] }])).toEqual([
      [0, 720],
      [720, 720],
      [720, 360],
    ]),
  GKS_TEXT: () => expect(written().text('abc').at).toEqual([360, 360]),
  GKS_WINDOW: () => {
    const window = { xmin: -1, xmax: 1, ymin: 0, ymax: 4 };
    expect(inkOf(['GKS_WINDOW', { nt: 1, ...window }], DIAGONAL)).toEqual([
      [360, 720],
      [720, 540],
    ]);
    expect(inkOf(['GKS_WINDOW', { nt: 2, ...window }], DIAGONAL)).toEqual(inkOf(DIAGONAL));
  },
  GKS_VIEWPORT: () => {
    const viewport = ['GKS_VIEWPORT', { nt: 1, xmin: 0.5, xmax: 1, ymin: 0, ymax: 0.5 }];
    expect(inkOf(viewport, DIAGONAL)).toEqual([
      [360, 720],
      [720, 360],
    ]);
    expect(pictureOf(draw(viewport, FRAME)).text('y').at[0]).toBeGreaterThan(360);
  },
  GKS_SELECT_NT: () => {
    const window = ['GKS_WINDOW', { nt: 2, xmin: 0, xmax: 2, ymin: 0, ymax: 2 }];
    const second = [window, ['GKS_SELECT_NT', { nt: 2 }]];
    expect(inkOf(...second, DIAGONAL)).toEqual([
      [0, 720],
      [360, 360],
    ]);
    expect(inkOf(...second, ['GKS_SELECT_NT', { nt: 0 }], DIAGONAL)).toEqual(inkOf(DIAGONAL));
  },
  GKS_SET_CHARACTER_EXPANSION: () =>
    expect(written(['GKS_SET_CHARACTER_EXPANSION', { expansion: 2 }]).text('abc').matrix).toEqual([
      2, 0, 0, 1,
    ]),
  GKS_SET_CHARACTER_HEIGHT: () =>
    expect(written(['GKS_SET_CHARACTER_HEIGHT', { height: 0.05 }]).text('abc').style).toContain(
      'font-size:50px',
    ),
  GKS_SET_CHARACTER_SPACING: () => {
    const pitch = (spacing) => {
      const picture = written(['GKS_SET_CHARACTER_SPACING', { spacing }]);
      return picture.text('b').x - picture.text('a').x;
    };
    expect(pitch(1.5) - pitch(0.5)).toBeCloseTo(14, 1);
  },
  GKS_SET_CHARACTER_UP_VECTOR: () => {
    const { matrix } = written(['GKS_SET_CHARACTER_UP_VECTOR', { x: -1, y: 0 }]).text('abc');
    expectClose(matrix, [0, -1, 1, 0], { abs: 1e-3 });
  },
  GKS_SET_TEXT_ALIGNMENT: () => {
    const text = written(['GKS_SET_TEXT_ALIGNMENT', { hor: 'centre', vert: 'top' }]).text('abc');
    expect(text['text-anchor']).toBe('middle');
    expect(Number(text.y)).toBeGreaterThan(7);
  },
  GKS_SET_TEXT_COLOUR: () =>
    expect(written(['GKS_SET_TEXT_COLOUR', { colour: 'RED' }]).text('abc').fill).toBe('#d55e00'),
  GKS_SET_TEXT_FONT_PRECISION: () => {
    const text = written(
      ['GKS_SET_CHARACTER_EXPANSION', { expansion: 2 }],
      ['GKS_SET_TEXT_FONT_PRECISION', { font: -10, precision: 'string' }],
    ).text('abc');
    expect(text.style).toMatch(/monospace.*bold/);
    expect(text.matrix).toEqual([1, 0, 0, 1]);
  },
  SET_LINE_ATTRIBUTES: () => {
    const picture = framed(
      ['SET_LINE_ATTRIBUTES', { representation: 'track', width: 5 }],
      ['GKS_POLYLINE', POINTS],
    );
    expect(picture.path('green')['stroke-width']).toBe('5');
    expectThrough(picture.path('green'), pixels(picture));
  },
  SET_MARKER_ATTRIBUTES: () => {
    const picture = framed(
      ['SET_MARKER_ATTRIBUTES', { representation: 'asterisk', colour: 'red' }],
      ['GKS_POLYMARKER', POINTS],
    );
    expect(count(picture.path('red'), 'M')).toBe(3 * 4);
  },
  SET_AREA_ATTRIBUTES: () => {
    const picture = framed(
      ['SET_AREA_ATTRIBUTES', { representation: 'function-3' }],
      ['GKS_AREA', POINTS],
    );
    expect(picture.path('green')['fill-opacity']).toBe('0.35');
  },
  SET_TEXT_ATTRIBUTES: () =>
    expect(
      written(['SET_TEXT_ATTRIBUTES', { representation: 'title' }]).text('abc').style,
    ).toContain('18px'),
};
