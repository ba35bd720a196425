import { memo, type ReactNode } from 'react';
import { classicConnectionPath } from 'rete-render-utils';
import { addressOf } from '../../runtime/document/graph.ts';
import { select } from '../actions/arrange.ts';
import { tint } from '../colours.ts';
import { analysis, typeGiven } from '../state/analysis.ts';
import { links } from '../state/cards.ts';
import { nodeBoxes, pointOf } from '../state/geometry.ts';
import { current, NOTHING, useEditor, usePart, type Point } from '../state/store.ts';
import { toCanvas } from './area.ts';
import { looseWire, portAt } from './wiring.ts';

const CURVATURE = 0.45;

export function curve([x1, y1]: Point, [x2, y2]: Point): string {
  const ends = [
    { x: x1, y: y1 },
    { x: x2, y: y2 },
  ] as [{ x: number; y: number }, { x: number; y: number }];
  return classicConnectionPath(ends, CURVATURE);
}

export function Wires(): ReactNode {
  useEditor(nodeBoxes);
  const facts = useEditor(analysis).nodes;
  const { nodes, wire } = useEditor((state) => state.selection);
  return useEditor(links).map(({ from, to }, index) => {
    const start = pointOf(current(), { ...from, side: 'outputs' });
    const isNear = nodes.length === 1 && (nodes[0] === from.node || nodes[0] === to.node);
    const isSelected = wire !== undefined && addressOf(wire) === addressOf(to);
    return (
      <Wire
        key={index}
        {...to}
        path={curve(start, pointOf(current(), { ...to, side: 'inputs' }))}
        type={typeGiven(facts, from)}
        emphasis={isSelected ? 'selected' : isNear ? 'near' : ''}
      />
    );
  });
}

interface WireProps {
  /** The input at which it ends. */
  readonly node: string;
  readonly port: string;
  readonly path: string;
  readonly type: string;
  readonly emphasis: string;
}

const Wire = memo(function Wire({ node, port, path, type, emphasis }: WireProps): ReactNode {
  return (
    <g
      className={`wire tinted ${emphasis}`}
      style={tint(type)}
      data-wire={addressOf({ node, port })}
    >
      <path d={path} />
      <path
        className="grip"
        d={path}
        onPointerDownCapture={() => select({ ...NOTHING, wire: { node, port } })}
      />
    </g>
  );
});

export function WireInHand(): ReactNode {
  const wire = usePart(looseWire, (loose) => loose);
  if (!wire) return undefined;
  const { end, target, pointer, refusal } = wire;
  const fixed = pointOf(current(), end);
  const free = target ? pointOf(current(), target) : toCanvas(pointer);
  return (
    <g className={`wire tinted loose ${refusal ? 'refused' : ''}`} style={tint(portAt(end).type)}>
      <path d={end.side === 'outputs' ? curve(fixed, free) : curve(free, fixed)} />
    </g>
  );
}

/** Says at the pointer why the wire in hand cannot go there. */
export function Refusal(): ReactNode {
  const wire = usePart(looseWire, (loose) => loose);
  if (!wire?.refusal) return undefined;
  return (
    <div className="refusal" style={{ left: wire.pointer[0] + 14, top: wire.pointer[1] + 14 }}>
      {wire.refusal}
    </div>
  );
}
