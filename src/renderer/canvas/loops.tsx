import type { ReactNode } from 'react';
import { tint } from '../colours.ts';
import { analysis } from '../state/analysis.ts';
import { links } from '../state/cards.ts';
import { nodeBoxes, type Box } from '../state/geometry.ts';
import { useEditor } from '../state/store.ts';

/** How far the tint reaches beyond a card: less for each loop that lies around this one. */
const MARGIN = { outer: 26, step: 9, least: 6 };
const TINTS = ['loop', 'chamber', 'cell'];

/** Tints each loop's body: its cards and the wires between them, and no card that merely lies near. */
export function Loops(): ReactNode {
  const all = [...useEditor(analysis).nodes.values()];
  const boxes = useEditor(nodeBoxes);
  const wires = useEditor(links);
  const bodies = all
    .filter(({ shape }) => shape?.loop === 'opens')
    .map(({ id }) => {
      const members = all.filter((node) => node.scope.includes(id) || node.closes === id);
      return { id, members: new Set([id, ...members.map((node) => node.id)]) };
    });

  return bodies.map(({ id, members }) => {
    const depth = bodies.filter(
      (other) =>
        other.members.size > members.size && [...members].some((node) => other.members.has(node)),
    ).length;
    const inner = wires.filter(({ from, to }) => members.has(from.node) && members.has(to.node));
    const pairs = [[id, id], ...inner.map(({ from, to }) => [from.node, to.node])];
    const outline = pairs.map((pair) => bridge(pair.flatMap((node) => boxes.get(node) ?? [])));
    return (
      <path
        key={id}
        data-loop={id}
        className="loop tinted"
        style={tint(TINTS[depth % TINTS.length])}
        strokeWidth={2 * Math.max(MARGIN.least, MARGIN.outer - depth * MARGIN.step)}
        d={outline.join('')}
      />
    );
  });
}

/** Two cards and the band between their facing sides, all clockwise so that overlaps stay filled. */
function bridge(pair: Box[]): string {
  const [a, b] = pair.sort((one, other) => one.x - other.x);
  const rectangle = ({ x, y, width, height }: Box): string =>
    `M${x} ${y}h${width}v${height}h${-width}z`;
  const right = a.x + a.width;
  const band = `M${right} ${a.y}L${b.x} ${b.y}v${b.height}L${right} ${a.y + a.height}z`;
  return rectangle(a) + rectangle(b) + (right < b.x ? band : '');
}
