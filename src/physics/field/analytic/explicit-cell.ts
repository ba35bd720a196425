import { rangeOf } from '../../cell/bounds.ts';
import { withVoltages, type Cell, type Plane, type Wire } from '../../cell/cell.ts';
import { wiresIn, type WireCopy } from '../../cell/copies.ts';
import { geometryOf } from '../../cell/geometry.ts';
import { fromInternal, isClosed, spansOf } from '../../cell/spans.ts';
import { Status } from '../status.ts';

/** A grounded cell without periods, in which copies of the wires are wires without a label. */
export interface ExplicitCell {
  readonly explicit: Cell;
  /** The nearest copies that it lacks. */
  readonly omitted: readonly WireCopy[];
}

/** Whether planes repeat, and so cut the gas into compartments that hide wires from one another. */
export function isDivided(cell: Cell): boolean {
  return spansOf(cell).some((span) => span.period > 0 && isClosed(span));
}

/** The compartments that hold these wires, each as a grounded cell with one wire and no period. */
export function compartmentsOf(cell: Cell, wires: readonly Wire[]): Cell[] {
  const compartments: Cell[] = [];
  for (const wire of wires) {
    if (compartments.some((compartment) => holds(compartment, wire))) continue;
    const grounded = withVoltages({ ...cell, wires: [wire] }, () => 0);
    const planes = isPeriodic(cell) ? facingPlanes(grounded) : grounded.planes;
    compartments.push({ ...grounded, period: {}, planes });
  }
  return compartments;
}

function isPeriodic({ period }: Cell): boolean {
  return (period.x ?? period.y ?? period.phi) !== undefined;
}

function holds(compartment: Cell, { x, y }: { x: number; y: number }): boolean {
  return geometryOf(compartment).wallAt(x, y) === Status.inGas;
}

/** A stand-in for a compartment of a periodic cell, in which a wire can differ from its copies. */
export function explicitCell(cell: Cell, compartment: Cell, copies: number): ExplicitCell {
  const { included, omitted } = nearestCopies(cell, copies, (copy) => holds(compartment, copy));
  const wires = included.map(({ index, x, y, replica }) => {
    const { diameter, label } = cell.wires[index];
    return { x, y, diameter, voltage: 0, label: replica ? '' : label };
  });
  return { explicit: { ...compartment, wires }, omitted };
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
  // Along a closed axis one period brings in the wires that were given in other compartments.
  const marginX = periodX > 0 ? reach : (cell.period.x ?? Infinity);
  const marginY = periodY > 0 ? reach : (cell.period.y ?? Infinity);
  const found = wiresIn(cell, {
    xmin: xmin - marginX,
    xmax: xmax + marginX,
    ymin: ymin - marginY,
    ymax: ymax + marginY,
  }).filter(inGas);

  const copies = found.filter(({ replica }) => replica).sort((a, b) => distance(a) - distance(b));
  // Copies that are equally far go together, so that a symmetric cell stays symmetric.
  const limit = copies.length > wanted ? distance(copies[wanted]) * (1 + 1e-9) : Infinity;
  return {
    included: found.filter((copy) => !copy.replica || distance(copy) <= limit),
    omitted: copies.filter((copy) => distance(copy) > limit).slice(0, wanted / 2),
  };
}
