import { InputError } from '../../numerics/errors.ts';
import { checkLimit } from '../../numerics/limits.ts';
import { elementsOf, matrix, vector, type Matrix } from '../../numerics/matrix.ts';
import { emptySignals, sampleTimes, waveform, withTraces } from '../../physics/signal/signals.ts';
import type { Coupling, Source, Trace } from '../../physics/signal/signals.ts';
import { defineNode } from '../../runtime/node.ts';
import type { Port } from '../../runtime/port.ts';
import { port } from '../ports.ts';
import { electrodeIndex, electrodeOptions, requireFinite, signalsOutput } from './signal-ports.ts';
import { electrodesSchema } from './signals-literal.ts';

export const newSignals = defineNode({
  type: 'NEW_SIGNALS',
  summary: 'Opens empty signals: the electrodes to read out, and the time window.',
  help: 'Sample k is the mean over a bin centred on start + (k − 1) step.',
  inputs: {
    electrodes: port.data(electrodesSchema, {
      default: ['s'],
      help: 'The labels of each read-out group, as in ["s", "pq"] or ["anode", "left,right"].',
    }),
    start: port.number({ unit: 'µs', default: 0 }),
    step: port.number({ unit: 'µs', default: 0.001, above: 0 }),
    samples: port.number({ default: 1000, min: 1, integer: true }),
    lines: port.lines({
      optional: true,
      help: 'The window is doubled until these lines end within its first nine tenths.',
    }),
  },
  outputs: { signals: port.signals({ unit: 'µA' }) },
  run: ({ electrodes, start, step, samples, lines }) => {
    const last = lines?.end.t.reduce((a, b) => Math.max(a, b), start) ?? start;
    const doublings = Math.max(0, Math.ceil(Math.log2((last - start) / (0.9 * samples * step))));
    const window = { start, step, samples: samples * 2 ** doublings };
    checkLimit('samples in a signal', window.samples * electrodes.length, { port: 'samples' });
    return { signals: emptySignals(electrodes, window) };
  },
});

const part = (help: string): Port<Matrix> => port.matrix({ unitLike: ['signals'], help });

export const getSignal = defineNode({
  type: 'GET_SIGNAL',
  summary: 'The signal on an electrode as vectors: whole, and in its parts.',
  help: 'Currents are in µA. For several electrodes, the second index of each part is the electrode.',
  inputs: { signals: port.signals(), electrode: port.numbers(electrodeOptions) },
  outputs: {
    time: port.matrix({ unit: 'µs' }),
    total: part('The physical signal: direct + cross.'),
    direct: part('From the particles that end on this electrode; it includes the noise.'),
    cross: part('From the particles that end elsewhere, such as the ions that leave a wire.'),
    electron: part('From electrons.'),
    ion: part('From ions.'),
  },
  run: ({ signals, electrode }) => {
    const { samples } = signals.window;
    const chosen = [...elementsOf(electrode)].map((e) => electrodeIndex(signals.electrodes, e));
    const get = (name: Coupling | Source | 'total'): Matrix => {
      const result = matrix(typeof electrode === 'number' ? [samples] : [samples, chosen.length]);
      chosen.forEach((index, i) => result.data.set(waveform(signals, index, name), i * samples));
      return result;
    };
    return {
      time: vector(sampleTimes(signals.window)),
      total: get('total'),
      direct: get('direct'),
      cross: get('cross'),
      electron: get('electron'),
      ion: get('ion'),
    };
  },
});

export const storeSignal = defineNode({
  type: 'STORE_SIGNAL',
  summary: 'Replaces the signal on an electrode by given vectors.',
  inputs: {
    signals: port.signals(),
    electrode: port.number(electrodeOptions),
    direct: port.matrix({ unit: 'µA', help: 'One value for each sample.' }),
    cross: port.matrix({
      unit: 'µA',
      optional: true,
      aliases: ['cross_induced', 'cross-induced'],
      help: 'If it is not given, the cross-induced part stays as it is.',
    }),
  },
  outputs: { signals: signalsOutput },
  run: (inputs) => {
    const { signals } = inputs;
    const { samples } = signals.window;
    const electrode = electrodeIndex(signals.electrodes, inputs.electrode);
    const stored = (['direct', 'cross'] as const).flatMap((coupling): Trace[] => {
      const values = inputs[coupling]?.data;
      if (!values) return [];
      if (values.length !== samples) {
        throw new InputError(
          `has ${values.length} values, but the signals have ${samples} samples`,
          {
            port: coupling,
          },
        );
      }
      return [{ electrode, coupling, source: 'stored', values: requireFinite(values, coupling) }];
    });
    const kept = signals.traces.filter(
      (trace) => trace.electrode !== electrode || inputs[trace.coupling] === undefined,
    );
    return { signals: withTraces({ ...signals, traces: kept }, stored) };
  },
});
