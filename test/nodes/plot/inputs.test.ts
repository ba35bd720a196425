import { expect, test } from 'vitest';
import { draw, fieldOf, gas, signals } from '../../plot/gallery.ts';
import { pictureOf } from '../../plot/picture.ts';
import { runNode } from '../../support/run-node.ts';

const SQUARE = [
  [1, 2],
  [3, 4],
];

test.each([
  ['PLOT_LINE', { x: [1, 2, 3], y: [1, 2] }, /"y": has 2 elements, but "x" has 3/],
  ['PLOT_LINE', { x: 1, y: 1, colour: 'reed' }, /"colour".*did you mean "red"/],
  ['PLOT_LINE', { x: 1, y: 1, option: 'dashd' }, /"option".*did you mean "dashed"/],
  ['PLOT_FRAME', { xmin: 1, xmax: 1 }, /"xmax": must differ from xmin/],
  ['PLOT_FRAME', { ymin: 0, log_y: true }, /"ymin": must be above 0 on a logarithmic axis/],
  ['PLOT_TEXT', { x: 0, y: 0, string: 'a', alignment: 'middle' }, /"alignment"/],
  ['PLOT_AREA', { x: [0, 1], y: [0, 1] }, /3 corners/],
  ['PLOT_CONTOURS', { matrix: [1, 2, 3] }, /"matrix": must have two dimensions/],
  ['PLOT_CONTOURS', { matrix: SQUARE, x: [1, 1] }, /"x_vector": must rise or fall/],
  ['PLOT_SURFACE', { matrix: SQUARE, y: [1, 2, 3] }, /"y_vector": has 3 elements/],
  ['GKS_WINDOW', { xmin: 1, xmax: 0, ymin: 0, ymax: 1 }, /"xmax": must be above xmin/],
  ['PLOT_VALUE', { value: 3 }, /"value": has no picture/],
  ['PLOT_SIGNAL', { signals: signals(), electrode: 2 }, /"electrode": must be at most 1/],
  ['PLOT_FIELD', { field: fieldOf(), quantity: 'weighting' }, /"electrodes".*there are: s, t/],
  ['PLOT_FIELD_AREA', { field: fieldOf(), normal: [0, 0, 0] }, /"normal"/],
  ['PLOT_GAS', { gas: { ...gas(), columns: {} } }, /has no velocity/],
])('%s refuses bad input (%#)', (type, inputs, message) => {
  expect(() => runNode(type, inputs)).toThrow(message);
});

test('points that a logarithmic axis cannot show are counted', () => {
  const { warnings } = runNode('PLOT_GRAPH', { y: [0, -1, 2], log_y: true });
  expect(warnings).toEqual([expect.stringMatching(/^2 of 3 points are not positive/)]);
});

test('a title and labels leave the coordinates of a blank page alone', () => {
  const picture = pictureOf(
    draw(
      ['PLOT_START'],
      ['GKS_POLYLINE', { x: [0, 1], y: [0, 1] }],
      ['PLOT_TITLE', { title: 'a' }],
      ['PLOT_X_LABEL', { label: 'b' }],
    ),
  );
  expect(picture.path('foreground').d).toBe('M0 720L720 0');
  expect(picture.text('a').at[1]).toBeGreaterThan(10);
  expect(picture.text('b').at[1]).toBeLessThan(710);
});

test('curves take the colours in turn', () => {
  const line = ['PLOT_LINE', { x: [0, 1], y: [0, 1] }];
  const { layers } = draw(line, line, line).panels[0];
  expect(layers.map(({ style }) => style.colour)).toEqual(['blue', 'red', 'green']);
});
