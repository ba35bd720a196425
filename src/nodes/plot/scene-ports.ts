import { z } from 'zod';
import { InputError } from '../../numerics/errors.ts';
import { currentPanel } from '../../plot/compose.ts';
import type { Projection } from '../../plot/plot.ts';
import { normalOf, viewFrom, VIEWS } from '../../plot/projection.ts';
import type { InputsOf } from '../../runtime/node.ts';
import { port } from '../ports.ts';
import type { Scene } from '../views/scene.ts';
import { checkOrder } from './transformations.ts';
import { joinsFrame, pictureInputs } from './value.ts';

/** The inputs of a node that draws a region of space. */
export const sceneInputs = {
  ...pictureInputs,
  view: port.choice(Object.keys(VIEWS) as (keyof typeof VIEWS)[], {
    optional: true,
    help: 'The axes of the picture: x-y, or x-z for a map in three dimensions, unless given.',
  }),
  normal: port.data(z.tuple([z.number(), z.number(), z.number()]), {
    optional: true,
    help: 'Any other view, by the direction towards the eye: [a, b, c] shows a x + b y + c z = 0.',
  }),
  depth: port.number({
    optional: true,
    unit: 'cm',
    help: 'Where a map is cut: the third coordinate of a view, or the distance along `normal`.',
  }),
};

type SceneOptions = InputsOf<typeof sceneInputs>;

/** The view of the frame that is joined, or else the one that the user asks for, if any. */
export function projectionFor(options: SceneOptions): Projection | undefined {
  const { plot, view, normal } = options;
  if (joinsFrame(options)) return currentPanel(plot)?.projection ?? VIEWS['x-y'];
  if (normal && Math.hypot(...normal) === 0) {
    throw new InputError('[0, 0, 0] has no direction', { port: 'normal' });
  }
  return normal ? viewFrom(normal) : view && VIEWS[view];
}

/** The scene within the user's limits, or else those of the frame that is joined. */
export function limited(scene: Scene, options: SceneOptions): Scene {
  const open = joinsFrame(options) ? currentPanel(options.plot) : undefined;
  const box = {
    xmin: options.xmin ?? open?.x.min ?? scene.box.xmin,
    ymin: options.ymin ?? open?.y.min ?? scene.box.ymin,
    xmax: options.xmax ?? open?.x.max ?? scene.box.xmax,
    ymax: options.ymax ?? open?.y.max ?? scene.box.ymax,
  };
  checkOrder(box);
  // The eye of the x-z view looks along +y, but its depth is given as y.
  const sign = !options.normal && normalOf(scene.projection)[1] === -1 ? -1 : 1;
  return { ...scene, box, depth: options.depth === undefined ? scene.depth : sign * options.depth };
}
