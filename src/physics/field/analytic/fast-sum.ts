import { rangeOf } from '../../cell/bounds.ts';
import type { Cell } from '../../cell/cell.ts';
import { Quadtree } from '../../cell/quadtree.ts';
import { spansOf, type Span } from '../../cell/spans.ts';
import type { Vector } from '../probe.ts';
import { chargeSumOf, exactField, exactPotential, type ChargeSum } from './charge-sum.ts';
import { newImage, pullBack, type Chart } from './chart.ts';
import { expandQuarter, fieldIn, potentialIn, type Expansion } from './expansion.ts';
import { firstExpansion } from './first-expansion.ts';
import { intoSpan, kernelOf, middleOf } from './kernel.ts';

/** A box is divided until a point costs no more than this many terms; a charge costs two. */
const BUDGET = 16;

/**
 * The field and potential of a solved cell, at a cost that does not grow with its wires. It knows
 * nothing of conductors: inside them it continues the field of the gas.
 */
export class FastSum {
  private readonly sum: ChargeSum;
  private readonly chart: Chart | undefined;
  private readonly spanU: Span;
  private readonly spanV: Span;
  private readonly tree: Quadtree<Expansion | undefined>;
  private readonly image = newImage();

  constructor(cell: Cell, charges: Float64Array, offset: number) {
    const sum = (this.sum = chargeSumOf(cell, charges, offset));
    this.chart = kernelOf(cell).chart;
    [this.spanU, this.spanV] = spansOf(cell);
    const { u, v, reach } = regionOf(cell);
    this.tree = new Quadtree<Expansion | undefined>(u, v, reach, {
      derive: (square, parent) =>
        parent?.content
          ? expandQuarter(square, parent, parent.content)
          : firstExpansion(sum, square),
      isFinal: (expansion) =>
        expansion !== undefined &&
        (expansion.near.length <= 2 || 2 * expansion.near.length + expansion.terms <= BUDGET),
    });
  }

  /** Writes x and y of the field. */
  field(x: number, y: number, out: Vector): void {
    const { chart, image } = this;
    chart?.(x, y, image);
    const u = intoSpan(this.spanU, chart ? image.u : x);
    const v = intoSpan(this.spanV, chart ? image.v : y);
    const box = this.tree.leafAt(u, v);
    if (box?.content) fieldIn(box, box.content, u, v, out);
    else exactField(this.sum, u, v, out);
    if (chart) pullBack(image, out);
  }

  potential(x: number, y: number): number {
    const { chart, image } = this;
    chart?.(x, y, image);
    const u = intoSpan(this.spanU, chart ? image.u : x);
    const v = intoSpan(this.spanV, chart ? image.v : y);
    const box = this.tree.leafAt(u, v);
    return box?.content ? potentialIn(box, box.content, u, v) : exactPotential(this.sum, u, v);
  }
}

/** The part of the chart's plane that gets boxes: the electrodes, with a wide margin. */
function regionOf(cell: Cell): { u: number; v: number; reach: number } {
  const { sources, chart } = kernelOf(cell);
  const wall = cell.tube && (chart ? 1 : cell.tube.radius);
  const [[umin, umax], [vmin, vmax]] = spansOf(cell).map((span, axis) =>
    rangeOf([
      ...sources.map(({ charges }) => (axis === 0 ? charges[0].u : charges[0].v)),
      ...[span.min, span.max].filter(Number.isFinite),
      ...(span.period > 0 ? [middleOf(span) - span.period, middleOf(span) + span.period] : []),
      ...(wall ? [-wall, wall] : []),
    ]),
  );
  const size = Math.max(umax - umin, vmax - vmin);
  return { u: (umin + umax) / 2 || 0, v: (vmin + vmax) / 2 || 0, reach: 16 * size };
}
