import { addProduct, fromSpectrum, toSpectrum, transformSize } from '../../numerics/convolution.ts';
import type { Spectrum } from '../../numerics/convolution.ts';
import { memoByIdentity, memoByKey } from '../../numerics/memo.ts';
import type { Chamber } from '../drift/chamber.ts';
import type { Lines } from '../drift/lines.ts';
import { readoutOf } from './electrodes.ts';
import { avalancheLine, PulseShape, type AvalancheLine } from './pulse-shape.ts';
import { addElectronPulses, addNearTails, firstBin, spreadArrivals } from './pulse-train.ts';
import { sectorsOf, type Sector } from './sectors.ts';
import { ELEMENTARY_CHARGE, requireCurrents, withRawSignals, withTraces } from './signals.ts';
import type { RawSignal, Signals, Trace } from './signals.ts';

type Carrier = RawSignal['type'];

/** A trace in the making: charges in each bin, and a part that is still a spectrum. */
interface Sum extends Trace {
  readonly spectrum?: Spectrum;
}

const caches = memoByIdentity((_: Chamber) => ({
  lines: memoByKey<AvalancheLine>(4096),
  shapes: memoByKey<PulseShape>(4096),
}));

function shapeOf(chamber: Chamber, sector: Sector, carrier: Carrier, group: string): PulseShape {
  const { lines, shapes } = caches(chamber);
  const key = `${carrier} ${sector.key}`;
  return shapes(`${key} ${group}`, () => {
    const line = lines(key, () => avalancheLine(chamber, sector.site, carrier));
    return new PulseShape(line, readoutOf(chamber.field, group), carrier);
  });
}

/** Adds, for each electron that reaches a wire, the pulse of an avalanche of `gains` ion pairs. */
export function addAvalanchePulses(
  signals: Signals,
  lines: Lines,
  gains: Float64Array,
  carriers: readonly Carrier[],
): Signals {
  requireCurrents(signals);
  const { window, electrodes } = signals;
  // An unknown label is refused even if no electron arrives.
  for (const group of electrodes) readoutOf(lines.chamber.field, group);
  const size = transformSize(2 * window.samples);
  const sums = new Map<string, Sum>();
  const raw: RawSignal[] = [];
  let quietBins = window.samples;

  function sumFor(electrode: number, source: Carrier, { coupling }: PulseShape): Sum {
    const key = `${electrode} ${source} ${coupling}`;
    const sum = sums.get(key) ?? {
      electrode,
      source,
      coupling,
      values: new Float64Array(window.samples),
      spectrum: source === 'ion' ? new Float64Array(size + 2) : undefined,
    };
    sums.set(key, sum);
    return sum;
  }

  for (const sector of sectorsOf(lines, gains)) {
    const { wire, angle } = sector.site;
    quietBins = Math.min(quietBins, firstBin(sector, window));
    for (const type of carriers) {
      const arrivals = type === 'ion' && toSpectrum(spreadArrivals(sector, window), size);
      electrodes.forEach((group, electrode) => {
        const shape = shapeOf(lines.chamber, sector, type, group);
        const { values, spectrum } = sumFor(electrode, type, shape);
        if (arrivals && spectrum) {
          addProduct(spectrum, arrivals, shape.spectrum(window, size));
          addNearTails(values, sector, window, shape.charge);
        } else {
          addElectronPulses(values, sector, window, shape.charge);
        }
        if (!wire.replica) raw.push({ type, electrode, wire: wire.index, angle, ...shape.raw });
      });
    }
  }

  const traces = [...sums.values()].map((sum) => toCurrents(sum, window.step, quietBins));
  return withRawSignals(withTraces(signals, traces), raw);
}

function toCurrents({ spectrum, ...trace }: Sum, step: number, quietBins: number): Trace {
  const { values } = trace;
  if (spectrum) {
    const far = fromSpectrum(spectrum, values.length);
    for (let k = 0; k < values.length; k++) values[k] += far[k];
    // Before the first arrival there is only the rounding error of the transform.
    values.fill(0, 0, quietBins);
  }
  for (let k = 0; k < values.length; k++) values[k] *= ELEMENTARY_CHARGE / step;
  return trace;
}
