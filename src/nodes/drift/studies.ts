import { InputError, within, type Warn } from '../../numerics/errors.ts';
import { vector } from '../../numerics/matrix.ts';
import { quantileOf } from '../../numerics/statistics.ts';
import { labelsIn, labelsOf, sameLabel } from '../../physics/cell/labels.ts';
import { wiresIn, type WireCopy } from '../../physics/cell/outline.ts';
import { widthOf, type Chamber } from '../../physics/drift/chamber.ts';
import { driftBatch, driftLines } from '../../physics/drift/drift.ts';
import { anglesAround, cellOf, Fan } from '../../physics/drift/fan.ts';
import { isochronesOf } from '../../physics/drift/isochrones.ts';
import { newPositions, writePosition } from '../../physics/drift/lines.ts';
import { warnOfDeflection, warnOfLack, warnOfTable } from '../../physics/drift/warnings.ts';
import { earliestArrivals } from '../../physics/drift/xt-relation.ts';
import type { Vector } from '../../physics/field/probe.ts';
import type { Positions } from '../../physics/track/track.ts';
import { plotFrom } from '../../plot/compose.ts';
import type { Layer } from '../../plot/plot.ts';
import { multiples, roundStep } from '../../plot/ticks.ts';
import { defineNode } from '../../runtime/node.ts';
import { port } from '../ports.ts';
import { chamberScene, lineLayers, lineStyleOf, overChamber } from '../views/drift.ts';
import { curveOutput, joinCurves } from './curves.ts';

const MOST_WIRES = 2000;
const MOST_TIMES = 200;
/** Points of an isochrone lie this share of the area's width apart at most. */
const SPACING = 1 / 200;

function positionsOf(points: readonly Vector[]): Positions {
  const positions = newPositions(points.length);
  points.forEach((point, i) => writePosition(positions, i, point, 0));
  return positions;
}

function warnOfFan(chamber: Chamber, fan: Fan, starts: Positions, warn: Warn): void {
  warnOfTable(chamber, fan, 'drift lines', warn);
  warnOfDeflection(chamber, starts, warn);
}

function wiresOf(chamber: Chamber, label: string | undefined): WireCopy[] {
  const cell = cellOf(chamber);
  const wires = wiresIn(cell, chamber.area, MOST_WIRES + 1);
  if (wires.length > MOST_WIRES) {
    throw new InputError(`its area holds more than ${MOST_WIRES} wires`, { port: 'chamber' });
  }
  if (label === undefined) return wires;
  const labels = within({ port: 'label' }, () => labelsIn(label, labelsOf(cell)));
  return wires.filter(({ index }) => labels.some((own) => sameLabel(own, cell.wires[index].label)));
}

/** Multiples of the interval, up to the longest drift time. */
function timesUpTo(driftTimes: Float64Array, interval: number | undefined): number[] {
  const sorted = driftTimes.toSorted();
  const step = interval ?? roundStep(quantileOf(sorted, 0.9), 10);
  const longest = Math.min(1.5 * sorted[sorted.length - 1], MOST_TIMES * step);
  return multiples(step, step, longest);
}

export const isochrones = defineNode({
  type: 'ISOCHRONES',
  summary: "Curves of equal electron drift time around the wires in a chamber's area.",
  help: `Electrons are followed back in time from the wires. There are ${MOST_TIMES} times at most.`,
  inputs: {
    chamber: port.chamber(),
    interval: port.number({
      unit: 'µs',
      optional: true,
      above: 0,
      help: 'Between curves; by default a round value that gives about ten.',
    }),
    label: port.text({
      optional: true,
      help: 'Of the wires; by default all that collect electrons.',
    }),
    count: port.number({
      default: 24,
      min: 4,
      max: 1000,
      integer: true,
      help: 'The drift lines to show for each wire.',
    }),
  },
  outputs: {
    plot: port.plot(),
    x: curveOutput('cm'),
    y: curveOutput('cm'),
    time: curveOutput('µs'),
    lines: port.lines({ help: 'Drift lines that end evenly around each wire.' }),
  },
  run: ({ chamber, interval, label, count }, { warn }) => {
    const fan = new Fan(chamber);
    const fans = wiresOf(chamber, label)
      .map((wire) => ({ wire, paths: anglesAround(count).map((angle) => fan.back(wire, angle)) }))
      .filter(({ paths }) => paths.some(({ t }) => t.length > 1));
    if (fans.length === 0) throw new InputError('no such wire in the area collects electrons');
    const origins = fans
      .flatMap(({ paths }) => paths.filter(({ t }) => t.length > 1))
      .map(({ x, y, z, t }) => {
        const last = t.length - 1;
        return { x: x[last], y: y[last], z: z[last], time: t[last] };
      });
    const times = timesUpTo(
      Float64Array.from(origins, ({ time }) => time),
      interval,
    );
    const spacing = SPACING * widthOf(chamber.area);
    const curves = fans.flatMap(({ wire }) => isochronesOf(fan, wire, times, spacing));
    if (curves.length === 0) warn('No electron drifts for as long as the interval.');
    const lines = driftLines(chamber, 'electron', positionsOf(origins));
    warnOfFan(chamber, fan, lines.start, warn);

    const scene = chamberScene(chamber);
    const drawn = times.flatMap((time): Layer[] => {
      const { x, y } = joinCurves(
        curves.filter((curve) => curve.time === time).map(({ points }) => points),
      );
      return x.length > 0 ? [{ type: 'lines', x, y, z: time, style: { width: 1.4 } }] : [];
    });
    const faint = { ...lineStyleOf(lines), colour: 'grey', width: 0.6, opacity: 0.7 };
    const panel = overChamber(chamber, scene, [
      ...lineLayers(lines, scene.projection, faint),
      ...drawn,
    ]);
    const title = `Isochrones every ${times[0] ?? interval} µs`;
    const { x, y } = joinCurves(curves.map(({ points }) => points));
    const timed = curves.flatMap(({ time, points }) => [NaN, ...points.map(() => time)]).slice(1);
    return {
      plot: plotFrom({ ...panel, title, z: { label: 'Drift time', unit: 'µs' } }),
      x: vector(x),
      y: vector(y),
      time: vector(timed),
      lines,
    };
  },
});

export const xtRelation = defineNode({
  type: 'XT_RELATION',
  summary: 'The x(t) relation: the earliest arrival on a wire from tracks at given distances.',
  help: 'Mean lines are followed within the area. Tracks that send none to the wire are left out.',
  inputs: {
    chamber: port.chamber(),
    distance: port.matrix({
      unit: 'cm',
      aliases: ['x'],
      min: -1e9,
      max: 1e9,
      help: "Of each track's closest approach; negative on the other side of the wire.",
    }),
    angle: port.number({
      unit: 'degree',
      default: 0,
      min: -360,
      max: 360,
      help: 'At 0 the tracks run along y, on the +x side of the wire; they turn anticlockwise.',
    }),
    wire: port.number({ default: 1, min: 1, integer: true }),
  },
  outputs: {
    distance: port.matrix({ unit: 'cm', aliases: ['x'] }),
    time: port.matrix({ unit: 'µs' }),
    diffusion: port.matrix({ unit: 'µs', help: "The rms of that one electron's time." }),
    x_start: port.matrix({ unit: 'cm', help: 'Where on the track it starts.' }),
    y_start: port.matrix({ unit: 'cm' }),
  },
  run: ({ chamber, distance, angle, wire }, { warn, wants }) => {
    const { wires } = cellOf(chamber);
    if (wire > wires.length) {
      throw new InputError(`there is no wire ${wire} among ${wires.length}`, { port: 'wire' });
    }
    const { x, y, diameter } = wires[wire - 1];
    const fan = new Fan(chamber);
    const circle = { x, y, radius: diameter / 2 };
    const all = earliestArrivals(fan, circle, (angle * Math.PI) / 180, distance.data);
    const found = all.flatMap((earliest) => earliest ?? []);
    if (found.length < all.length) {
      warn(
        `${all.length - found.length} of ${all.length} tracks send no electron to wire ${wire} ` +
          'within the area, and are left out.',
      );
    }
    const starts = positionsOf(found);
    const spread = driftBatch(chamber, 'electron', starts, { integrals: true, transverse: true });
    warnOfTable(chamber, spread, 'tracks', warn);
    warnOfDeflection(chamber, starts, warn);
    if (wants('diffusion')) warnOfLack(chamber, 'sigmaL', '"diffusion" is 0', warn);
    return {
      distance: vector(distance.data.filter((_, i) => all[i])),
      time: vector(found.map(({ time }) => time)),
      diffusion: vector(spread.diffusion ?? []),
      x_start: vector(starts.x),
      y_start: vector(starts.y),
    };
  },
});
