import { InputError } from '../../numerics/errors.ts';

/** The elementary charge in µA µs, which is pC. */
export const ELEMENTARY_CHARGE = 1.602176634e-7;

/** Sample k, from 0, is the mean over a bin of width `step` centred on `start + k step` (µs). */
export interface TimeWindow {
  readonly start: number;
  readonly step: number;
  readonly samples: number;
}

/** A current is `direct` on the electrode where its particle ends, and `cross` on all others. */
export type Coupling = 'direct' | 'cross';
export type Source = 'electron' | 'ion' | 'noise' | 'stored';

/** One part of the signal on one electrode. */
export interface Trace {
  /** Index into `Signals.electrodes`, from 0. */
  readonly electrode: number;
  readonly coupling: Coupling;
  readonly source: Source;
  readonly values: Float64Array;
}

/** The current (µA) of one particle of an avalanche at a wire, on its own uneven times (µs). */
export interface RawSignal {
  readonly type: 'electron' | 'ion';
  /** From 0. */
  readonly electrode: number;
  /** From 0. */
  readonly wire: number;
  /** Around the wire, in radians. */
  readonly angle: number;
  readonly time: Float64Array;
  readonly current: Float64Array;
}

export interface Signals {
  readonly kind: 'signals';
  /** The labels of each read-out group. */
  readonly electrodes: readonly string[];
  readonly window: TimeWindow;
  /** µA until electronics have been applied. */
  readonly unit: string;
  /** At most one for each electrode, coupling and source; a part that is absent is zero. */
  readonly traces: readonly Trace[];
  /** The impulse response of the electronics applied so far: output samples for 1 µA in one bin. */
  readonly response?: Float64Array;
  readonly raw: readonly RawSignal[];
}

export function emptySignals(electrodes: readonly string[], window: TimeWindow): Signals {
  return { kind: 'signals', electrodes, window, unit: 'µA', traces: [], raw: [] };
}

export function requireCurrents({ unit }: Signals): void {
  if (unit !== 'µA') {
    throw new InputError(`holds ${unit}, not currents: this step goes before the electronics`, {
      port: 'signals',
    });
  }
}

export function sampleTimes({ start, step, samples }: TimeWindow): Float64Array {
  const times = new Float64Array(samples);
  for (let k = 0; k < samples; k++) times[k] = start + k * step;
  return times;
}

/** The sum of the chosen parts on one electrode (from 0); by default the physical signal. */
export function waveform(
  signals: Signals,
  electrode: number,
  part: Coupling | Source | 'total' = 'total',
): Float64Array {
  const sum = new Float64Array(signals.window.samples);
  for (const trace of signals.traces) {
    const chosen = part === 'total' || part === trace.coupling || part === trace.source;
    if (chosen && trace.electrode === electrode) addInto(sum, trace.values);
  }
  return sum;
}

export function withTraces(signals: Signals, added: readonly Trace[]): Signals {
  const traces = [...signals.traces];
  for (const trace of added) {
    const index = traces.findIndex((other) => isSamePart(trace, other));
    if (index < 0) traces.push(trace);
    else traces[index] = { ...trace, values: addInto(traces[index].values.slice(), trace.values) };
  }
  return { ...signals, traces };
}

export function withRawSignals(signals: Signals, added: readonly RawSignal[]): Signals {
  if (added.length === 0) return signals;
  const byKey = new Map([...added, ...signals.raw].map((raw) => [rawKey(raw), raw]));
  const raw = [...byKey.values()].sort(
    (a, b) =>
      a.electrode - b.electrode ||
      a.wire - b.wire ||
      a.angle - b.angle ||
      a.type.length - b.type.length,
  );
  return { ...signals, raw };
}

/** Adds signals that share their electrodes, window and unit. */
export function addSignals(list: readonly Signals[]): Signals {
  if (list.length === 0) throw new InputError('There are no signals to add.');
  return list.reduce((sum, next) => {
    if (describeLayout(sum) !== describeLayout(next)) {
      throw new InputError(
        `Signals of ${describeLayout(sum)} cannot be added to signals of ${describeLayout(next)}.`,
      );
    }
    return withRawSignals(withTraces(sum, next.traces), next.raw);
  });
}

function describeLayout({ electrodes, window, unit }: Signals): string {
  const { start, step, samples } = window;
  return `[${electrodes.join(', ')}] in ${unit} (${samples} samples of ${step} µs from ${start} µs)`;
}

function isSamePart(a: Trace, b: Trace): boolean {
  return a.electrode === b.electrode && a.coupling === b.coupling && a.source === b.source;
}

function rawKey({ type, electrode, wire, angle }: RawSignal): string {
  return `${type} ${electrode} ${wire} ${angle}`;
}

function addInto(sum: Float64Array, values: Float64Array): Float64Array {
  for (let k = 0; k < sum.length; k++) sum[k] += values[k];
  return sum;
}
