/** The courses of wires, as SVG paths. */
import { classicConnectionPath } from 'rete-render-utils';
import type { Link } from '../state/cards.ts';
import { nodeBoxes, pointOf } from '../state/geometry.ts';
import type { Point, State } from '../state/store.ts';

const CURVATURE = 0.45;

/** How far a wire that runs back stands off from the cards, and the radius of its bends. */
const BEND = 22;

export function curve([x1, y1]: Point, [x2, y2]: Point): string {
  return classicConnectionPath(
    [
      { x: x1, y: y1 },
      { x: x2, y: y2 },
    ],
    CURVATURE,
  );
}

/** A wire that runs to the left goes between its cards, as the eye does from one line to the next. */
export function routeOf(state: State, { from, to }: Link): string {
  const start = pointOf(state, { ...from, side: 'outputs' });
  const end = pointOf(state, { ...to, side: 'inputs' });
  const [source, target] = [from, to].map(({ node }) => nodeBoxes(state).get(node));
  if (end[0] >= start[0] || !source || !target) return curve(start, end);
  const [upper, lower] = source.y < target.y ? [source, target] : [target, source];
  const gap = lower.y - upper.y - upper.height;
  const below = Math.max(upper.y + upper.height, lower.y + lower.height) + BEND;
  const level = gap > 0 ? lower.y - Math.min(gap / 2, 2 * BEND) : below;
  return `M${start.join(' ')}${uTurn(start, level, 1)}H${end[0]}${uTurn([end[0], level], end[1], -1)}`;
}

/** From a point to another level and the opposite direction, round to the right (1) or the left. */
function uTurn([x, y]: Point, level: number, side: 1 | -1): string {
  const far = x + side * BEND;
  const rise = Math.sign(level - y) * Math.min(BEND, Math.abs(level - y) / 2);
  return `Q${far} ${y} ${far} ${y + rise}V${level - rise}Q${far} ${level} ${x} ${level}`;
}
