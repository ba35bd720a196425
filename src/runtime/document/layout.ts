import { Graph, layout } from '@dagrejs/dagre';
import { isWire, socketOf, type CanvasNote, type GraphDocument } from './graph.ts';

export const NODE_WIDTH = 220;
export const NOTE_SIZE = [280, 120] as const;

const USUAL_NODE_HEIGHT = 180;
const GAP = { column: 70, row: 36 };

type Point = [number, number];

/** The graph with its nodes in columns, so that wires run to the right, and its notes above them. */
export function laidOut(
  document: GraphDocument,
  heightOf: (id: string) => number = () => USUAL_NODE_HEIGHT,
): GraphDocument {
  const notes = document.notes && inRowAbove(document.notes);
  return { ...document, ...(notes && { notes }), layout: inColumns(document, heightOf) };
}

function inColumns(
  { nodes }: GraphDocument,
  heightOf: (id: string) => number,
): Record<string, Point> {
  const graph = new Graph().setGraph({ rankdir: 'LR', ranksep: GAP.column, nodesep: GAP.row });
  // Dagre keeps names in plain objects, where one such as "constructor" is taken already.
  const keys = new Map(Object.keys(nodes).map((id, index) => [id, `n${index}`]));
  for (const [id, key] of keys) graph.setNode(key, { width: NODE_WIDTH, height: heightOf(id) });
  for (const [id, key] of keys) {
    for (const wire of Object.values(nodes[id].inputs ?? {}).filter(isWire)) {
      const source = keys.get(socketOf(wire.from).node);
      if (source && source !== key) graph.setEdge(source, key, {});
    }
  }
  layout(graph);
  const corners = [...keys].map(([id, key]) => {
    const { x, y, width, height } = graph.node(key);
    return [id, [Math.round(x - width / 2), Math.round(y - height / 2)]];
  });
  return Object.fromEntries(corners);
}

function inRowAbove(notes: readonly CanvasNote[]): CanvasNote[] {
  let right = 0;
  return notes.map((note) => {
    const [width, height] = note.size ?? NOTE_SIZE;
    const at: Point = [right, -height - 2 * GAP.row];
    right += width + GAP.row;
    return { ...note, at };
  });
}
