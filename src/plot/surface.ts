import { axisTitle } from './compose.ts';
import type { Grid } from './grid.ts';
import type { AreasLayer, Axis, Layer, Panel, Projection, TextLayer, Vector } from './plot.ts';
import { textWidth } from './lettering.ts';
import { dot, projectRuns, viewFrom } from './projection.ts';
import { rangeOf } from './ranges.ts';
import type { Range } from './scale.ts';
import { ticksOf } from './ticks.ts';

/** The surface stands in a box that reaches this far from the origin along x, y and z. */
const BOX: Vector = [1, 1, 0.7];
const AXES = [0, 1, 2] as const;

/** The size of a letter in the units of the box, near enough to keep labels apart. */
const LETTER = 0.1;

interface Scene {
  readonly ranges: readonly Range[];
  readonly view: Projection;
  /** The corner of the box that is farthest from the eye. */
  readonly far: Vector;
  readonly eye: Vector;
}

function inBox({ ranges }: Scene, axis: number, value: number): number {
  const { min, max } = ranges[axis];
  return BOX[axis] * ((2 * (value - min)) / (max - min) - 1);
}

function moved(point: Vector, axis: number, to: number): Vector {
  return [axis === 0 ? to : point[0], axis === 1 ? to : point[1], axis === 2 ? to : point[2]];
}

function opposite(point: Vector, axis: number): Vector {
  return moved(point, axis, -point[axis]);
}

/** The three back walls, ruled at the ticks. */
function walls(scene: Scene): Layer[] {
  const { far, view, ranges } = scene;
  const ruling = (axis: number, at: number): Vector[] => {
    const middle = moved(far, axis, at);
    return [opposite(middle, (axis + 1) % 3), middle, opposite(middle, (axis + 2) % 3)];
  };
  const rulings = AXES.flatMap((axis) =>
    ticksOf(ranges[axis], 5).major.map((value) => ruling(axis, inBox(scene, axis, value))),
  );
  const edges = AXES.flatMap((axis) => [ruling(axis, -BOX[axis]), ruling(axis, BOX[axis])]);
  return [
    { type: 'lines', ...projectRuns(rulings, view), style: { colour: 'faint', width: 1 } },
    { type: 'lines', ...projectRuns(edges, view), style: { colour: 'grey', width: 1 } },
  ];
}

/** The quadrilaterals of the grid, the farthest first, so that near ones hide them. */
function facets({ x, y, z }: Grid, scene: Scene): AreasLayer {
  const all: { corners: Vector[]; height: number; nearness: number }[] = [];
  for (let j = 0; j < y.length - 1; j++) {
    for (let i = 0; i < x.length - 1; i++) {
      const [columns, rows] = [
        [i, i + 1, i + 1, i],
        [j, j, j + 1, j + 1],
      ];
      const heights = columns.map((column, k) => z[column + rows[k] * x.length]);
      const height = heights.reduce((sum, value) => sum + value) / 4;
      const corners = heights.map((value, k): Vector => [
        inBox(scene, 0, x[columns[k]]),
        inBox(scene, 1, y[rows[k]]),
        inBox(scene, 2, value),
      ]);
      const nearness = dot(moved(corners[0], 2, 0), scene.eye);
      if (Number.isFinite(height)) all.push({ corners, height, nearness });
    }
  }
  all.sort((a, b) => a.nearness - b.nearness);
  const outlines = all.map(({ corners }) => corners);
  return {
    type: 'areas',
    ...projectRuns(outlines, scene.view),
    z: all.map(({ height }) => height),
    style: Math.max(x.length, y.length) <= 50 ? { outline: '#30353e' } : {},
  };
}

/** A point on the edge that carries an axis's labels: at the front of the floor, or at the left. */
function labelledEdge({ far, view }: Scene, axis: number): Vector {
  if (axis < 2) return opposite(far, 1 - axis);
  return dot(opposite(far, 0), view.right) < 0 ? opposite(far, 0) : opposite(far, 1);
}

function axisLabels(scene: Scene, axis: number, title: string): TextLayer[] {
  const { right, up } = scene.view;
  const edge = labelledEdge(scene, axis);
  const slope = axis === 2 ? Math.PI / 2 : Math.atan(up[axis] / right[axis]);
  if (Math.hypot(right[axis], up[axis]) < 0.1) return [];
  const middle = moved(edge, axis, 0);
  const normal = [-Math.sin(slope), Math.cos(slope)];
  const side = Math.sign(normal[0] * dot(middle, right) + normal[1] * dot(middle, up));
  const beside = (points: Vector[], distance: number): { x: number[]; y: number[] } => ({
    x: points.map((point) => dot(point, right) + side * normal[0] * distance),
    y: points.map((point) => dot(point, up) + side * normal[1] * distance),
  });
  const { major, labels } = ticksOf(scene.ranges[axis], 5);
  const ticks = major.map((value) => moved(edge, axis, inBox(scene, axis, value)));
  const depth = LETTER * (1 + Math.abs(normal[0]) * (Math.max(...labels.map(textWidth)) - 0.5));
  // The x and y axes meet at the front, where there is room for one label only.
  const isAtFront = (tick: Vector): boolean =>
    axis === 1 && Math.abs(tick[1] + scene.far[1]) < LETTER;
  const texts = labels.map((text, i) => (isAtFront(ticks[i]) ? '' : text));
  const style = { horizontal: 'centre' } as const;
  const angle = (slope * 180) / Math.PI;
  return [
    { type: 'text', ...beside(ticks, 0.5 * (LETTER + depth)), texts, style },
    {
      type: 'text',
      ...beside([middle], depth + 1.4 * LETTER),
      texts: [title],
      style: { ...style, angle },
    },
  ];
}

/** A grid as a landscape, seen from `theta` degrees above the floor and `phi` degrees round it. */
export function surfacePanel(grid: Grid, axes: readonly Axis[], theta: number, phi: number): Panel {
  const [elevation, azimuth] = [theta, phi].map((degrees) => (degrees * Math.PI) / 180);
  const level = Math.cos(elevation);
  const eye: Vector = [-level * Math.sin(azimuth), -level * Math.cos(azimuth), Math.sin(elevation)];
  const behind = (axis: number): number => (eye[axis] >= 0 ? -BOX[axis] : BOX[axis]);
  const scene: Scene = {
    ranges: [grid.x, grid.y, grid.z].map((values) => rangeOf({}, [values], 0)),
    view: viewFrom(eye),
    far: [behind(0), behind(1), behind(2)],
    eye,
  };
  const labels = AXES.flatMap((axis) => axisLabels(scene, axis, axisTitle(axes[axis])));
  const layers = [...walls(scene), facets(grid, scene), ...labels];
  return { x: {}, y: {}, bare: true, equalScales: true, layers };
}
