import { useMemo, type PointerEvent, type ReactNode } from 'react';
import { tint } from '../colours.ts';
import { followDrag } from '../drag.ts';
import { cards } from '../state/cards.ts';
import { around, nodeBoxes, type Box } from '../state/geometry.ts';
import { useEditor, usePart } from '../state/store.ts';
import { centreOn, viewport } from './area.ts';

const MARGIN = 120;

function holds(outer: Box, inner: Box): boolean {
  const both = around([outer, inner]);
  return both.width <= outer.width + 1 && both.height <= outer.height + 1;
}

/** Shown whenever a part of the graph is out of view. */
export function Minimap(): ReactNode {
  const boxes = useEditor(nodeBoxes);
  const all = useEditor(cards);
  const inView = usePart(viewport, (box) => box);
  const blocks = useMemo(
    () =>
      [...boxes].map(([id, box]) => (
        <rect key={id} {...box} rx={20} className="tinted" style={tint(all.get(id)?.family)} />
      )),
    [boxes, all],
  );
  if (boxes.size === 0 || holds(inView, around([...boxes.values()]))) return undefined;

  const { x, y, width, height } = around([...boxes.values()], MARGIN);
  const travel = (press: PointerEvent<SVGSVGElement>): void => {
    const toGraph = press.currentTarget.getScreenCTM()?.inverse();
    const move = ({ clientX, clientY }: { clientX: number; clientY: number }): void => {
      const point = new DOMPoint(clientX, clientY).matrixTransform(toGraph);
      centreOn([point.x, point.y]);
    };
    move(press);
    followDrag(press, { move });
  };
  return (
    <svg
      className="minimap"
      aria-label="Minimap"
      viewBox={`${x} ${y} ${width} ${height}`}
      onPointerDown={travel}
    >
      {blocks}
      <rect {...inView} className="in-view" />
    </svg>
  );
}
