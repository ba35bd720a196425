import { rangeOf } from '../../cell/bounds.ts';
import { withVoltages, type Cell, type Plane } from '../../cell/cell.ts';
import { wiresIn, type WireCopy } from '../../cell/copies.ts';
import { fromInternal, isClosed, spansOf } from '../../cell/spans.ts';
import { wallsOf } from '../../cell/walls.ts';

/** A grounded cell without periods, in which copies of the wires are wires without a label. */
export interface ExplicitCell {
  readonly explicit: Cell;
  /** The nearest copies that it lacks. */
  readonly omitted: readonly WireCopy[];
}

/** How many copies are tried in turn. */
const COPIES = [64, 256, 1024];

/** Ever larger stand-ins for a periodic cell, in which a wire can differ from its copies. */
export function* explicitCells(cell: Cell): Generator<ExplicitCell> {
  const grounded = withVoltages(cell, () => 0);
  const bare = { ...grounded, period: {}, planes: facingPlanes(grounded) };
  const walls = wallsOf(bare);
  const inGas = ({ x, y }: WireCopy): boolean => walls.every((wall) => wall.depth(x, y) > 0);

  for (const wanted of COPIES) {
    const { included, omitted } = nearestCopies(cell, wanted, inGas);
    const wires = included.map(({ index, x, y, replica }) => {
      const wire = grounded.wires[index];
      return { ...wire, x, y, label: replica ? '' : wire.label };
    });
    yield { explicit: { ...bare, wires }, omitted };
  }
}

/** The planes that face the wires, where a plane across a period gives two. */
function facingPlanes(cell: Cell): Plane[] {
  return spansOf(cell).flatMap(({ axis, period, lower, upper, min, max }) => {
    if (period === 0 || !lower || !upper) return [lower, upper].filter((plane) => !!plane);
    return [
      { ...lower, at: fromInternal(axis, min) },
      { ...upper, at: fromInternal(axis, max) },
    ];
  });
}

/** The wires and about `wanted` of their copies, those nearest to the box around the wires. */
function nearestCopies(
  cell: Cell,
  wanted: number,
  inGas: (copy: WireCopy) => boolean,
): { included: WireCopy[]; omitted: WireCopy[] } {
  const [xmin, xmax] = rangeOf(cell.wires.map(({ x }) => x));
  const [ymin, ymax] = rangeOf(cell.wires.map(({ y }) => y));
  const distance = ({ x, y }: WireCopy): number =>
    Math.hypot(Math.max(0, xmin - x, x - xmax), Math.max(0, ymin - y, y - ymax));

  const [periodX, periodY] = spansOf(cell).map((span) =>
    cell.coordinates === 'polar' || isClosed(span) ? 0 : span.period,
  );
  const periods = wanted / cell.wires.length;
  const reach =
    periodX > 0 && periodY > 0
      ? Math.sqrt(periods * periodX * periodY) + Math.max(periodX, periodY)
      : (periods + 2) * (periodX + periodY);
  const [marginX, marginY] = [periodX, periodY].map((period) => (period > 0 ? reach : 0));
  const turns = cell.period.phi === undefined ? 0 : Infinity;
  const found = wiresIn(cell, {
    xmin: xmin - marginX - turns,
    xmax: xmax + marginX + turns,
    ymin: ymin - marginY - turns,
    ymax: ymax + marginY + turns,
  }).filter(inGas);

  const copies = found.filter(({ replica }) => replica).sort((a, b) => distance(a) - distance(b));
  // Copies that are equally far go together, so that a symmetric cell stays symmetric.
  const limit = copies.length > wanted ? distance(copies[wanted]) * (1 + 1e-9) : Infinity;
  return {
    included: found.filter((copy) => !copy.replica || distance(copy) <= limit),
    omitted: copies.filter((copy) => distance(copy) > limit).slice(0, wanted / 2),
  };
}
