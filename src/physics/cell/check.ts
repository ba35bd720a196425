import { InputError } from '../../numerics/errors.ts';
import { checkLimit } from '../../numerics/limits.ts';
import { electrodesOf, type Cell, type Plane, type Tube } from './cell.ts';
import { closePairs, type WireCopy } from './copies.ts';
import { isClosed, spansOf, toInternal, type Span } from './spans.ts';
import { isSheet, wallsOf } from './walls.ts';

/** Returns the cell if it can exist, and otherwise throws an error that names the electrodes. */
export function checkCell(cell: Cell): Cell {
  checkSymmetry(cell);
  cell.planes.forEach((plane) => checkPlane(cell, plane));
  const [first, second] = spansOf(cell);
  checkParallelPlanes(cell, first);
  checkParallelPlanes(cell, second);
  checkCrossingPlanes(first, second);
  checkWiresInGas(cell);
  for (const [a, b] of closePairs(cell, 1)) refuseOverlap(cell, a, b);
  if (electrodesOf(cell).length < 2) {
    throw new InputError('a cell needs at least two electrodes among its wires, planes and tube');
  }
  if (cell.wires.length === 0 && !spansOf(cell).some(isClosed)) {
    throw new InputError('a cell without wires needs two parallel planes');
  }
  return cell;
}

function refuse(port: string, reason: string): never {
  throw new InputError(reason, { port });
}

function rounded(x: number): number {
  return Number(x.toPrecision(6));
}

function nameOfWire({ wires }: Cell, index: number): string {
  const { label, x, y } = wires[index];
  return `wire ${index + 1} (${label && `"${label}" `}at x = ${rounded(x)}, y = ${rounded(y)})`;
}

function nameOfWall(wall: Plane | Tube): string {
  const label = wall.label && `"${wall.label}" `;
  if ('radius' in wall) return `the tube ${label}of radius ${rounded(wall.radius)}`;
  return `the plane ${label}at ${wall.axis} = ${rounded(wall.at)}`;
}

function checkSymmetry({ coordinates, wires, planes, tube, period }: Cell): void {
  const polar = coordinates === 'polar';
  if (tube && planes.length > 0) {
    refuse('planes', `${nameOfWall(tube)} cannot share a cell with ${nameOfWall(planes[0])}`);
  }
  if (tube && polar) refuse('tube', 'a polar cell has no tube; give it a plane at constant r');
  if ((tube || polar) && (period.x ?? period.y) !== undefined) {
    refuse('period', `a ${polar ? 'polar cell' : 'tube'} can repeat in phi, but not in x or y`);
  }
  if (period.phi === undefined) return;
  if (!polar && tube?.edges !== 0) {
    refuse('period', 'only a polar cell or a round tube can repeat in phi');
  }
  const turns = Math.round(360 / period.phi);
  if (Math.abs(turns * period.phi - 360) > 1e-3) {
    refuse('period', `the period in phi must divide 360 degrees, and ${period.phi} does not`);
  }
  checkLimit('wires around an axis', turns * Math.max(1, wires.length), { port: 'period' });
}

function checkPlane({ coordinates }: Cell, plane: Plane): void {
  const name = nameOfWall(plane);
  const axes = coordinates === 'polar' ? ['r', 'phi'] : ['x', 'y'];
  if (!axes.includes(plane.axis)) {
    refuse('planes', `${name} needs the axis ${axes.join(' or ')} in ${coordinates} coordinates`);
  }
  if (plane.axis === 'r' && plane.at <= 0) refuse('planes', `${name} needs a radius above 0`);

  const directions = ['z', ...axes.filter((axis) => axis !== plane.axis && axis !== 'r')];
  for (const { along, min, max, label } of plane.strips) {
    const strip = `the strip "${label}" on ${name}`;
    if (!directions.includes(along)) {
      refuse('planes', `${strip} can run along ${directions.join(' or ')}, not along ${along}`);
    }
    if (min >= max) refuse('planes', `${strip} needs min below max`);
    if (plane.axis === 'phi' && min <= 0) refuse('planes', `${strip} needs min above r = 0`);
  }
  for (const { min, max, zmin, zmax, label } of plane.pads) {
    const pad = `the pad "${label}" on ${name}`;
    if (plane.axis === 'phi') refuse('planes', `${pad}: a phi plane takes only strips along z`);
    if (min >= max || zmin >= zmax) refuse('planes', `${pad} needs min < max and zmin < zmax`);
  }
}

function checkParallelPlanes(cell: Cell, span: Span): void {
  const { axis, period } = span;
  const planes = cell.planes.filter((plane) => plane.axis === axis);
  if (planes.length < 2) return;
  const names = planes.slice(0, 3).map(nameOfWall).join(' and ');
  if (planes.length > 2) refuse('planes', `an axis takes two planes at most, not ${names}`);

  const [a, b] = planes;
  const gap = Math.abs(toInternal(axis, a.at) - toInternal(axis, b.at));
  if (gap < 1e-9) refuse('planes', `${names} coincide`);
  if (period > 0 && gap > period * (1 + 1e-9)) {
    refuse('period', `${names} are further apart than the period in ${axis}`);
  }
  if (isSheet(span) && a.voltage !== b.voltage) {
    refuse('planes', `${names} are one period apart, so they need the same voltage`);
  }
}

function checkCrossingPlanes(first: Span, second: Span): void {
  for (const a of [first.lower, first.upper]) {
    for (const b of [second.lower, second.upper]) {
      if (!a || !b || a.voltage === b.voltage) continue;
      const crossing = `${nameOfWall(a)} crosses ${nameOfWall(b)}`;
      const voltages = `${a.voltage} V and ${b.voltage} V`;
      refuse('planes', `${crossing}, so they need the same voltage, not ${voltages}`);
    }
  }
}

function checkWiresInGas(cell: Cell): void {
  const walls = wallsOf(cell);
  cell.wires.forEach(({ x, y, diameter }, index) => {
    const refuseWire = (reason: string): never =>
      refuse('wires', `${nameOfWire(cell, index)} ${reason}`);
    for (const wall of walls) {
      const depth = wall.depth(x, y);
      if (depth > diameter / 2) continue;
      const outside = cell.tube ? 'lies outside' : 'lies outside the gas, behind';
      refuseWire(`${depth > -diameter / 2 ? 'touches' : outside} ${nameOfWall(wall.electrode)}`);
    }
    if (cell.coordinates === 'polar' && Math.hypot(x, y) <= diameter / 2) {
      refuseWire('covers the origin of a polar cell; put it in a tube instead');
    }
    for (const axis of ['x', 'y'] as const) {
      const period = cell.period[axis] ?? Infinity;
      if (period <= diameter) refuseWire(`is wider than the period in ${axis}, ${period} cm`);
    }
  });
}

function refuseOverlap(cell: Cell, a: WireCopy, b: WireCopy): never {
  const [first, second] = [Math.min(a.index, b.index), Math.max(a.index, b.index)];
  const name = nameOfWire(cell, first);
  if (first === second) refuse('period', `${name} overlaps its own periodic copy`);
  const [one, other] = [cell.wires[first], cell.wires[second]];
  const direct = Math.hypot(one.x - other.x, one.y - other.y) <= a.radius + b.radius;
  const copy = direct ? '' : 'a periodic copy of ';
  refuse('wires', `${name} overlaps ${copy}${nameOfWire(cell, second)}`);
}
