import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageRoot } from '../src/runtime/files.ts';

/** One line of the table. */
export interface Row {
  readonly name: string;
  readonly measured: string;
  readonly target?: string;
  /** Whether the target is met. A miss is shown, but is no failure: machines differ. */
  readonly met?: boolean;
  /** The one-off cost of the accelerations that it uses. */
  readonly setUp?: string;
  /** Of what was timed. A wrong result fails the benchmark. */
  readonly accuracy?: { readonly text: string; readonly ok: boolean };
}

/** A file NAME.bench.ts exports `benchmarks`. Each runs in a process of its own. */
export type Benchmarks = Record<string, () => Row[] | Promise<Row[]>>;

export function sharedPath(name: string): string {
  return path.resolve(packageRoot(), '../shared', name);
}

export interface Workload {
  readonly id: string;
  readonly cell?: Record<string, unknown>;
  readonly gas?: string;
  readonly ionMobility?: string;
  readonly area?: Record<string, number>;
  readonly peer: Readonly<Record<string, number>>;
}

export function workload(id: string): Workload {
  const { cases } = JSON.parse(fs.readFileSync(sharedPath('reference/workloads.json'), 'utf8'));
  return cases.find((known: Workload) => known.id === id);
}

let secondsAYardstick: number | undefined;

/** CPU seconds in the unit of the peer's costs, which is measured in this same process. */
export async function inYardsticks(seconds: number): Promise<number> {
  const module = await import(
    /* @vite-ignore */ pathToFileURL(sharedPath('reference/yardstick.mjs')).href
  );
  secondsAYardstick ??= module.yardstick() as number;
  return seconds / secondsAYardstick;
}

/** The CPU seconds that `work` takes: the best of some rounds, as for the peer. */
export function cpuSeconds(work: () => unknown, rounds = 3): number {
  const times = Array.from({ length: rounds }, () => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  });
  return Math.min(...times);
}

/** The row of a workload, given what one item costs us. */
export async function againstPeer(
  id: string,
  secondsAnItem: number,
  wantedRatio: number,
  rest: Pick<Row, 'setUp' | 'accuracy'> = {},
): Promise<Row> {
  const ours = await inYardsticks(secondsAnItem);
  const theirs = workload(id).peer.yardsticks;
  const ratio = theirs / ours;
  return {
    name: id,
    measured: `${figure(ours)} yardsticks, peer ${figure(theirs)}: ${figure(ratio)}×`,
    target: `${wantedRatio}×`,
    met: ratio >= wantedRatio,
    ...rest,
  };
}

export function figure(value: number): string {
  return Math.abs(value) >= 1e6 ? value.toExponential(2) : String(Number(value.toPrecision(3)));
}
