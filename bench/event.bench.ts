import path from 'node:path';
import { loadGraph, runGraph, type GraphDocument } from '../src/index.ts';
import { ELEMENTARY_CHARGE } from '../src/physics/signal/signals.ts';
import { packageRoot } from '../src/runtime/files.ts';
import { from, graphOf } from '../test/support/run-graph.ts';
import { againstPeer, figure, sharedPath, workload, type Benchmarks, type Row } from './harness.ts';

const FEW = 300;
const MANY = 1800;

export const benchmarks: Benchmarks = {
  async 'tube-event'() {
    const first = await secondsFor(FEW);
    // The difference of a long and a short run leaves out the set-up, as the peer's figure does.
    const [few, many]: number[][] = [[], []];
    for (let round = 0; round < 3; round++) {
      few.push(await secondsFor(FEW));
      many.push(await secondsFor(MANY));
    }
    const anEvent = (Math.min(...many) - Math.min(...few)) / (MANY - FEW);
    const setUp = `${figure(first - FEW * anEvent)} s: drift map, pulses, compilation`;
    return [await againstPeer('tube-event', anEvent, 100, { setUp, accuracy: await accuracy() })];
  },
};

/** The nodes of the main job, with the gas and the exponential gain of the workload. */
function mainJob(more: GraphDocument, set: Record<string, unknown>): ReturnType<typeof runGraph> {
  const { gas = '', ionMobility = '' } = workload('tube-event');
  const { document } = loadGraph(path.join(packageRoot(), 'graphs/drift-tube.graph.json'));
  const inputs = { path: sharedPath(gas), ion_mobility: sharedPath(ionMobility) };
  const nodes = { ...document.nodes, ...more.nodes, gas: { type: 'GAS_FILE', inputs } };
  return runGraph({ ...more, nodes }, { workers: 1, set: { 'gain.theta': 0, ...set } });
}

/** Beyond the workload, this includes the amplifier, the noise and the threshold. */
async function secondsFor(count: number): Promise<number> {
  const before = process.cpuUsage();
  await mainJob(graphOf({}, { times: 'times.values' }), { 'events.count': count });
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** Compares the electrons with the peer's, and the mean charge with that of plain Monte Carlo drift. */
async function accuracy(): Promise<Row['accuracy']> {
  const totals = graphOf(
    {
      counts: ['COLLECT', { value: from('clusters.electrons') }],
      electrons: ['STATISTICS', { sample: from('counts.values') }],
      pairs: ['ACCUMULATE', { value: from('current.pairs') }],
      sum: ['ACCUMULATE', { value: from('current.signals') }],
      samples: ['GET_SIGNAL', { signals: from('sum.total') }],
    },
    { electrons: 'electrons.mean', pairs: 'pairs.total', current: 'samples.total' },
  );
  const [mapped, followed] = [
    await mainJob(totals, { 'events.count': 100 }),
    await mainJob(totals, { 'events.count': 100, 'drift.method': 'monte-carlo' }),
  ].map(({ outputs }) => {
    const charge = 0.001 * (outputs.current as number[]).reduce((a, b) => a + b);
    return charge / ELEMENTARY_CHARGE / Number(outputs.pairs);
  });
  const counted = { ...totals, outputs: { electrons: 'electrons.mean' } };
  const electrons = Number((await mainJob(counted, { 'events.count': 5000 })).outputs.electrons);
  const peer = workload('tube-event').peer.meanElectrons;
  return {
    text:
      `${figure(electrons)} electrons, peer ${peer}; ${figure(mapped)} e a pair within 1 µs, ` +
      `by Monte Carlo drift ${figure(followed)}`,
    ok: Math.abs(electrons / peer - 1) < 0.1 && Math.abs(mapped / followed - 1) < 0.01,
  };
}
