import { describe, expect, it } from 'vitest';
import { withVoltages } from '../../../src/physics/cell/cell.ts';
import { makeCell } from '../../../src/physics/cell/make-cell.ts';
import { capacitanceOf } from '../../../src/physics/field/analytic/capacitance.ts';
import { probeOf } from '../../../src/physics/field/field.ts';
import { newVector } from '../../../src/physics/field/probe.ts';
import { solveField } from '../../../src/physics/field/solve.ts';

const solved = (description) => solveField(makeCell(description));
const wire = (x, y, voltage, label = 's', diameter = 0.002) => ({ x, y, diameter, voltage, label });
const plane = (axis, at, label, more = {}) => ({ axis, at, voltage: 0, label, ...more });

function at(probe, x, y, z = 0) {
  const field = newVector();
  probe.field(x, y, z, field);
  return { ...field, v: probe.potential(x, y, z) };
}

describe('the charge of a wire', () => {
  it('off the axis of a tube', () => {
    const { charges } = solved({ wires: [wire(0.3, 0.4, 1000)], tube: { radius: 1, voltage: 0 } });
    expect(charges[0]).toBeCloseTo(1000 / Math.log((1 - 0.25) / 0.001), 10);
  });

  it('in a square, whose conformal radius is 1.0787 of half its side', () => {
    const conformalRadius = (8 * Math.sqrt(Math.PI)) / 3.625609908221908 ** 2;
    const tube = { radius: Math.SQRT2, edges: 4, voltage: 0 };
    const planes = [plane('x', -1, ''), plane('x', 1, ''), plane('y', -1, ''), plane('y', 1, '')];
    for (const walls of [{ tube }, { planes }]) {
      const { charges } = solved({ wires: [wire(0, 0, 1000)], ...walls });
      expect(charges[0]).toBeCloseTo(1000 / Math.log(conformalRadius / 0.001), 9);
    }
  });

  it('in a multiwire chamber', () => {
    const planes = [plane('y', -0.8, 'p'), plane('y', 0.8, 'p')];
    const { charges } = solved({ wires: [wire(0, 0, 4000)], planes, period: { x: 0.2 } });
    const logarithm = (Math.PI * 0.8) / 0.2 - Math.log((Math.PI * 0.002) / 0.2);
    expect(charges[0]).toBeCloseTo(4000 / logarithm, 6);
  });
});

describe('the field', () => {
  it('between plates is exactly uniform', () => {
    const planes = [plane('y', 0, 'p'), plane('y', 0.5, 'q', { voltage: -1000 })];
    const probe = probeOf(solved({ planes }));
    const { x, y, v } = at(probe, 1234.5, 0.125);
    expect([Math.abs(x), y, v]).toEqual([0, 2000, -250]);
    expect(probe.weighting(['p']).potential(0, 0.25, 0)).toBe(0.5);
  });

  it('is the same in a tube and in a polar cell, on the axis too', () => {
    const wires = [wire(0.5, 0.2, 1500), wire(-0.3, 0.6, -400)];
    const tube = probeOf(solved({ wires, tube: { radius: 1, voltage: 0 } }));
    const polar = probeOf(solved({ wires, coordinates: 'polar', planes: [plane('r', 1, 'p')] }));
    for (const x of [0, 1e-12, 1e-5, -0.7]) {
      const [one, other] = [at(tube, x, 0), at(polar, x, 0)];
      expect(Math.hypot(one.x - other.x, one.y - other.y)).toBeLessThan(
        1e-6 * Math.hypot(one.x, one.y),
      );
      expect(one.v).toBeCloseTo(other.v, 4);
    }
  });

  it('keeps its relative accuracy beside a saddle point', () => {
    const wires = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((i) => wire(i - 4.5, 0, 1000));
    const { charges, ...rest } = solved({ wires, tube: { radius: 50, voltage: 0 } });
    const exact = (x) =>
      wires.reduce((sum, w, i) => sum + charges[i] * (1 / (x - w.x) - 1 / (x - 2500 / w.x)), 0);
    for (const x of [1e-2, 1e-4, 1e-6]) {
      expect(at(probeOf({ charges, ...rest }), x, 0).x / exact(x)).toBeCloseTo(1, 6);
    }
  });

  it('far from two wires is that of a dipole', () => {
    const field = solved({ wires: [wire(-0.5, 0, -1000), wire(0.5, 0, 1000)] });
    expect((at(probeOf(field), 1e4, 0).x * 1e8) / field.charges[1]).toBeCloseTo(1, 6);
  });
});

describe('a change of voltage', () => {
  it('keeps the factorisation and the weighting fields', () => {
    const cell = makeCell({ wires: [wire(0, 0, 1000), wire(1, 0, 0, 'f')], period: { y: 1 } });
    const other = withVoltages(cell, ({ voltage }) => 2 * voltage);
    const [before, after] = [solveField(cell), solveField(other)];
    expect(after.charges[0]).toBeCloseTo(2 * before.charges[0], 10);
    expect(capacitanceOf(other)).toBe(capacitanceOf(cell));
    expect(probeOf(after).weighting(['s'])).toBe(probeOf(before).weighting(['S']));
  });
});

describe('the weighting field', () => {
  it('of one wire of an endless grid is the Fourier integral over the phases between wires', () => {
    const [height, pitch, radius, steps] = [0.5, 0.2, 0.001, 200];
    const image = (dx, y) =>
      0.5 * Math.log((dx ** 2 + (y + height) ** 2) / (dx ** 2 + (y - height) ** 2));
    // Tapering the sum over the wires speeds up its convergence.
    const wave = (phase, y, own) => {
      let sum = own;
      for (let m = 1; m < 20_000; m++) {
        sum +=
          2 * Math.cos(m * phase) * image(m * pitch, y) * Math.cos((Math.PI * m) / 40_000) ** 2;
      }
      return sum;
    };
    const y = 0.3;
    let expected = 0;
    for (let k = 0.5; k < steps; k++) {
      const phase = (Math.PI * k) / steps;
      const self = Math.log((2 * height) / radius);
      expected += wave(phase, y, image(0, y)) / wave(phase, height, self) / steps;
    }
    const description = {
      wires: [wire(0, height, 1)],
      planes: [plane('y', 0, 'p')],
      period: { x: pitch },
    };
    expect(probeOf(solved(description)).weighting(['s']).potential(0, y, 0)).toBeCloseTo(
      expected,
      5,
    );
  });

  it('of a wire stays in its own compartment between planes that repeat', () => {
    const wires = [wire(0.3, 0, 1000), wire(2.6, 0, 1000, 'n')];
    const probe = probeOf(solved({ wires, planes: [plane('x', 0, 'p')], period: { x: 1 } }));
    const both = probe.weighting(['s', 'n']);
    expect(both.potential(0.3, 0.001001, 0)).toBeCloseTo(1, 3);
    expect(both.potential(2.6, 0.001001, 0)).toBeCloseTo(1, 3);
    expect(both.potential(2.3, 0.001001, 0)).toBeCloseTo(0, 3);
    expect(both.potential(1.5, 0.1, 0)).toBe(0);
  });

  it('of one wall of a square is a quarter at its centre', () => {
    const planes = [
      plane('x', -1, 'p'),
      plane('x', 1, 'q'),
      plane('y', -1, 'r'),
      plane('y', 1, 'u'),
    ];
    expect(probeOf(solved({ planes })).weighting(['u']).potential(0, 0, 0)).toBeCloseTo(0.25, 12);
  });
});

describe('strips and pads', () => {
  const pad = (min, max, zmin, zmax, label) => ({ min, max, zmin, zmax, label });
  const readout = {
    strips: [
      { along: 'z', min: -0.1, max: 0.3, label: 'a' },
      { along: 'y', min: -0.1, max: 0.3, label: 'b' },
    ],
    pads: [
      pad(-0.1, 0.3, -1e4, 1e4, 'c'),
      pad(-1e4, 1e4, -0.1, 0.3, 'd'),
      pad(0, 0.4, -0.3, 0.3, 'e'),
    ],
  };
  const probe = probeOf(solved({ planes: [plane('x', 0.5, 'p', readout), plane('x', 0, 'q')] }));
  const points = [0.01, 0.2, 0.49].flatMap((x) => [-2, 0.05, 0.4].map((s) => [x, s, s / 2]));

  it.each(['ac', 'bd'])('a very long pad is a strip: %s', ([strip, long]) => {
    for (const [x, y, z] of points) {
      const [one, other] = [strip, long].map((label) => at(probe.weighting([label]), x, y, z));
      for (const key of ['x', 'y', 'z', 'v']) expect(other[key]).toBeCloseTo(one[key], 6);
    }
  });

  it('a pad is at 1 V, and the rest of both plates at 0 V', () => {
    const potential = (x, y, z) => probe.weighting(['e']).potential(x, y, z);
    expect(potential(0.5, 0.2, 0.1)).toBeCloseTo(1, 9);
    expect(potential(0.5, 0.2, 0.31)).toBeCloseTo(0, 9);
    expect(potential(0, 0.2, 0.1)).toBeCloseTo(0, 7);
  });

  it("a pad's field is minus the gradient of its potential", () => {
    const weighting = probe.weighting(['e']);
    for (const point of points) {
      ['x', 'y', 'z'].forEach((axis, i) => {
        const [below, above] = [-1e-6, 1e-6].map((h) =>
          weighting.potential(...point.with(i, point[i] + h)),
        );
        expect(at(weighting, ...point)[axis]).toBeCloseTo((below - above) / 2e-6, 6);
      });
    }
  });

  it('strips that cover a cylinder but for its seam are the cylinder', () => {
    const strips = [{ along: 'z', min: 10, max: 370, label: 'a' }];
    const planes = [plane('r', 2, 'p', { strips }), plane('r', 2.2, 'q')];
    const weighting = probeOf(solved({ coordinates: 'polar', planes })).weighting(['a']);
    const { x, v } = at(weighting, -2.1, 0);
    expect(v).toBeCloseTo(Math.log(2.2 / 2.1) / Math.log(1.1), 9);
    expect(x).toBeCloseTo(-1 / 2.1 / Math.log(1.1), 9);
  });
});
