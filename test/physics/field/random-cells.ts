import { streamsOf } from '../../../src/numerics/random.ts';
import { makeCell } from '../../../src/physics/cell/make-cell.ts';
import { probeOf } from '../../../src/physics/field/field.ts';
import { solveField } from '../../../src/physics/field/solve.ts';

const plane = (axis, at, voltage, label) => ({ axis, at, voltage, label });
const box = [
  plane('x', -1, 0, 'p'),
  plane('x', 1.3, 0, 'q'),
  plane('y', -0.9, 0, 'r'),
  plane('y', 1, 0, 'u'),
];
const [left, right, floor, ceiling] = box;
const tube = (edges) => ({ radius: 2, edges, voltage: -200, label: 't' });
const polar = (planes, phi?) => ({ coordinates: 'polar', planes, period: { phi } });
const [inner, outer] = [plane('r', 0.4, 0, 'p'), plane('r', 1.6, 0, 'q')];
const [first, last] = [plane('phi', -10, 0, 'r'), plane('phi', 70, 0, 'u')];

/** The walls and periods of every symmetry, by name, with Garfield's type first. */
export const FRAMES = {
  'A free': {},
  'A corner': { planes: [right, floor] },
  'B1X free': { period: { x: 1.7 } },
  'B1Y plane': { period: { y: 1.9 }, planes: [{ ...right, voltage: -300 }] },
  'B2X slab': { planes: [left, { ...right, voltage: -700 }] },
  'B2X repeated plane': { planes: [left], period: { x: 2.2 } },
  'B2Y channel': { planes: [floor, ceiling, right] },
  'C1 lattice': { period: { x: 2.4, y: 1.6 } },
  'C2X slab': { planes: [left, { ...right, voltage: 400 }], period: { y: 1.5 } },
  'C2Y slab': { planes: [{ ...floor, voltage: -900 }, ceiling], period: { x: 5 } },
  'C2Y thick walls': { planes: [floor, ceiling], period: { x: 1.6, y: 2.5 } },
  'C3 box': { planes: box },
  'D1 round': { tube: tube(0) },
  'D2 round': { tube: tube(0), period: { phi: 72 } },
  ...Object.fromEntries([3, 4, 5, 6, 7, 8].map((n) => [`D3 ${n} edges`, { tube: tube(n) }])),
  'B1Y polar free': polar([], 120),
  'B1Y polar disc': polar([outer]),
  'B1Y polar outside': polar([inner], 90),
  'B2Y polar wedge': polar([first, { ...last, voltage: -500 }]),
  'B2Y polar reflex wedge': polar([first, plane('phi', -100, 300, 'u')]),
  'B2Y polar fin': polar([first]),
  'C2X polar ring': polar([inner, { ...outer, voltage: -600 }], 90),
  'C3 polar sector': polar([inner, outer, first, last]),
  'C3 polar spokes': polar([inner, outer, first], 90),
};

/** A solved cell in a frame, with thin wires at random places and a source of random points. */
export function randomField(name: string, wireCount = 4, diameter = 2e-4) {
  const frame = FRAMES[name];
  const random = streamsOf(name)(wireCount);
  const between = (min, max) => min + (max - min) * random.uniform();
  const turning = frame.coordinates === 'polar' || frame.period?.phi;
  const wires = Array.from({ length: wireCount }, (_, i) => ({
    ...(turning
      ? { r: between(0.6, 1.4), phi: between(0, 60) }
      : { x: between(-0.65, 0.65), y: between(-0.65, 0.65) }),
    diameter: diameter * between(0.5, 1),
    voltage: between(-1000, 2000),
    label: i % 2 ? 'f' : 's',
  }));
  const cell = makeCell({ ...frame, wires });
  const field = solveField(cell);
  const probe = probeOf(field);

  const anywhere = () => ({ x: between(-2.5, 2.5), y: between(-2.5, 2.5), z: 0 });
  function inGas(clearance = 0) {
    for (;;) {
      const point = anywhere();
      if (probe.clearance(point.x, point.y, 0) > clearance) return point;
    }
  }
  return { cell, field, probe, between, anywhere, inGas };
}

export function times<T>(count: number, make: () => T): T[] {
  return Array.from({ length: count }, make);
}
