import { memoByIdentity } from '../../numerics/memo.ts';
import { newWireSite, type Exit, type Vector, type WireSite } from '../field/probe.ts';
import { replicaOffset, Status } from '../field/status.ts';
import type { Cell, Electrode } from './cell.ts';
import { entryIntoCircle, wallsOf, type Wall } from './walls.ts';
import { WireFinder } from './wire-finder.ts';

/** A segment is followed past this many wires at most; drift steps pass a few. */
const MOST_STRIDES = 1e6;

/** Where a cell's conductors are. */
export class Geometry {
  private readonly walls: readonly Wall[];
  private readonly finder: WireFinder;
  private readonly replicaOffset: number;
  private readonly site = newWireSite();

  constructor(private readonly cell: Cell) {
    this.walls = wallsOf(cell);
    this.finder = new WireFinder(cell);
    this.replicaOffset = replicaOffset(cell.wires.length);
  }

  /** The status of a point as if there were no wires. */
  wallAt(x: number, y: number): number {
    const { walls } = this;
    for (let i = 0; i < walls.length; i++) {
      if (walls[i].depth(x, y) < 0) return walls[i].status;
    }
    return Status.inGas;
  }

  status(x: number, y: number): number {
    const wall = this.wallAt(x, y);
    if (wall !== Status.inGas || !this.finder.covers(x, y)) return wall;
    this.nearestWire(x, y, this.site);
    return this.site.status;
  }

  clearance(x: number, y: number): number {
    const { walls, site } = this;
    let least = this.nearestWire(x, y, site) ? site.distance - site.radius : Infinity;
    for (let i = 0; i < walls.length; i++) least = Math.min(least, walls[i].depth(x, y));
    return Math.max(0, least);
  }

  /** Writes all but the charge. */
  nearestWire(x: number, y: number, out: WireSite): boolean {
    const shiftX = this.finder.shiftX(x);
    const shiftY = this.finder.shiftY(y);
    const copy = this.finder.nearest(x - shiftX, y - shiftY);
    if (!copy) return false;
    const wire = this.cell.wires[copy.index];
    const centreX = copy.x + shiftX;
    const centreY = copy.y + shiftY;
    const replica = Math.abs(centreX - wire.x) + Math.abs(centreY - wire.y) > copy.radius;
    out.index = copy.index;
    out.replica = replica;
    out.status = copy.index + 1 + (replica ? this.replicaOffset : 0);
    out.x = replica ? centreX : wire.x;
    out.y = replica ? centreY : wire.y;
    out.radius = copy.radius;
    out.distance = Math.sqrt((x - out.x) ** 2 + (y - out.y) ** 2);
    return true;
  }

  exit(from: Readonly<Vector>, to: Readonly<Vector>, out: Exit): boolean {
    const { x, y } = from;
    const dx = to.x - x;
    const dy = to.y - y;
    out.fraction = 0;
    out.status = this.status(x, y);
    if (out.status !== Status.inGas) return true;

    out.fraction = 1;
    for (let i = 0; i < this.walls.length; i++) {
      const fraction = this.walls[i].crossing(x, y, dx, dy);
      if (fraction > out.fraction) continue;
      out.fraction = fraction;
      out.status = this.walls[i].status;
    }
    this.stopAtWire(from, to, out);
    return out.status !== Status.inGas;
  }

  /** Strides along the segment by the distance to the nearest wire, which skips none. */
  private stopAtWire(from: Readonly<Vector>, to: Readonly<Vector>, out: Exit): void {
    const { site } = this;
    const dx = to.x - from.x;
    const dy = to.y - from.y;
    const length = Math.sqrt(dx * dx + dy * dy);
    for (let t = 0, strides = 0; t < out.fraction && strides < MOST_STRIDES; strides++) {
      if (!this.nearestWire(from.x + t * dx, from.y + t * dy, site)) return;
      const entry = entryIntoCircle(from.x - site.x, from.y - site.y, dx, dy, site.radius);
      if (entry <= out.fraction) {
        out.fraction = entry;
        out.status = site.status;
      }
      // The least stride ends the endless approach to a surface, whose wire was just tested.
      t += Math.max(site.distance - site.radius, site.radius / 16) / length;
    }
  }

  isReplica(status: number): boolean {
    return status > this.replicaOffset;
  }

  /** The number, from 1, of the wire that a positive status stands for. */
  wireNumber(status: number): number {
    return this.isReplica(status) ? status - this.replicaOffset : status;
  }

  /** The conductor that a status stands for. */
  electrodeOf(status: number): Electrode | undefined {
    if (status > 0) return this.cell.wires[this.wireNumber(status) - 1];
    return this.walls.find((wall) => wall.status === status)?.electrode;
  }
}

export const geometryOf = memoByIdentity((cell: Cell) => new Geometry(cell));
