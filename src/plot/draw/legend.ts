import type { Rect } from '../layout.ts';
import { textWidth } from '../lettering.ts';
import type { Layer } from '../plot.ts';
import type { Frame } from './frame.ts';
import { tinted } from './layers.ts';
import { filled, markers, rectangle, segment, stroked, text, type Shape } from './shapes.ts';

const MOST_ROWS = 14;
const SAMPLE_WIDTH = 22;
const INSET = 10;

/** A small picture of a layer, from x to the right. */
function sample(layer: Layer, x: number, y: number, { theme }: Frame): Shape[] {
  const block = rectangle(x, y - 5, x + SAMPLE_WIDTH, y + 5);
  switch (layer.type) {
    case 'lines':
    case 'rules':
      return [stroked(segment(x, y, x + SAMPLE_WIDTH, y), layer.style ?? {}, theme)];
    case 'markers':
    case 'errors':
    case 'circles':
      return [markers([[x + SAMPLE_WIDTH / 2, y]], layer.style ?? {}, theme)];
    case 'bars':
      return [filled(block, tinted({ outline: layer.style?.colour, ...layer.style }), theme)];
    case 'band':
      return [filled(block, tinted(layer.style), theme)];
    case 'areas':
      return [filled(block, layer.style ?? {}, theme)];
    default:
      return [];
  }
}

/** Some hundred points spread over what a layer draws, in pixels. */
function footprint(layer: Layer, { x, y }: Frame): [number, number][] {
  const count = Math.min(layer.x.length, layer.y.length);
  const isJoined = layer.type === 'lines' || layer.type === 'band';
  const step = Math.max(count / 400, isJoined ? 0.02 : 1);
  const points: [number, number][] = [];
  for (let position = 0; position <= count - 1; position += step) {
    const i = Math.floor(position);
    const j = isJoined ? Math.ceil(position) : i;
    const between = (from: number, to: number): number => from + (to - from) * (position - i);
    const across = between(x.at(layer.x[i]), x.at(layer.x[j]));
    const down = between(y.at(layer.y[i]), y.at(layer.y[j]));
    points.push([across, down]);
    if (layer.type === 'bars') points.push([across, (down + y.at(y.min)) / 2]);
  }
  return points;
}

/** The corner of the frame in which a box hides the least. */
function emptiestCorner(frame: Frame, width: number, height: number): Rect {
  const { rect, panel } = frame;
  const lefts = [rect.left + rect.width - width - INSET, rect.left + INSET];
  const tops = [rect.top + INSET, rect.top + rect.height - height - INSET];
  const points = panel.layers.flatMap((layer) => footprint(layer, frame));
  const corners = tops.flatMap((top) =>
    lefts.map((left) => {
      const hidden = points.filter(
        ([x, y]) => x > left - 5 && x < left + width + 5 && y > top - 5 && y < top + height + 5,
      );
      return { left, top, width, height, hides: hidden.length };
    }),
  );
  return corners.reduce((best, corner) => (corner.hides < best.hides ? corner : best));
}

interface Row {
  readonly words: string;
  readonly layer?: Layer;
}

function rowsOf({ panel }: Frame): Row[] {
  const named = panel.layers.filter(
    ({ name }, i) => name && panel.layers.findIndex((other) => other.name === name) === i,
  );
  const rows = [
    ...named.map((layer) => ({ words: layer.name ?? '', layer })),
    ...(panel.notes ?? []).map((words) => ({ words })),
  ];
  if (rows.length <= MOST_ROWS) return rows;
  return [...rows.slice(0, MOST_ROWS - 1), { words: `and ${rows.length - MOST_ROWS + 1} more` }];
}

/** A box with the named layers and the panel's notes. */
export function drawLegend(frame: Frame): Shape[] {
  const rows = rowsOf(frame);
  if (rows.length === 0) return [];
  const size = 0.88 * frame.fontSize;
  const [padding, pitch] = [0.6 * size, 1.45 * size];
  const indent = ({ layer }: Row): number => (layer ? SAMPLE_WIDTH + padding : 0);
  const widest = Math.max(...rows.map((row) => indent(row) + size * textWidth(row.words)));
  const box = emptiestCorner(frame, widest + 2 * padding, rows.length * pitch + padding);
  const outline = rectangle(box.left, box.top, box.left + box.width, box.top + box.height);
  const entries = rows.flatMap((row, i) => {
    const [x, y] = [box.left + padding, box.top + padding / 2 + (i + 0.5) * pitch];
    const words = text(row.words, x + indent(row), y, { size }, frame.theme);
    return row.layer ? [...sample(row.layer, x, y, frame), words] : [words];
  });
  const paper = { colour: 'background', opacity: 0.88, outline: 'faint' };
  return [filled(outline, paper, frame.theme), ...entries];
}
