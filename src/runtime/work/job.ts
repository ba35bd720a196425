import type { Catalogue } from '../catalogue.ts';
import { Files } from '../files.ts';
import { Loop, type Range } from '../loop/compile.ts';
import { isLoop, type LoopPlan } from '../loop/plan.ts';
import { once, Tally, type Tallied } from '../loop/tally.ts';
import type { Values } from '../node.ts';
import type { NodePlan } from '../plan.ts';
import { NodeFailure, type Remark } from '../state.ts';
import { Slots, Step, type Setting } from '../step.ts';

/** What a node or a loop takes from the graph around it. */
export interface Surroundings {
  /** The outputs that it needs, by node. */
  readonly outputs: Readonly<Record<string, Values>>;
  /** The iteration of each loop around it, from 0. */
  readonly iterations: Readonly<Record<string, number>>;
}

/** Work in independent chunks: a loop's iterations, or a node's parts. It is plain data. */
export interface Job extends Surroundings {
  /** Equal keys mean equal chunks. */
  readonly key: string;
  readonly plan: NodePlan | LoopPlan;
  readonly seed: number;
  readonly directory: string;
}

export type Chunk =
  | { readonly index: number; readonly parts: unknown[]; readonly warnings: Tallied[] }
  | { readonly index: number; readonly failure: Remark };

export function slotsOf({ outputs, iterations }: Surroundings): Slots {
  const slots = new Slots();
  for (const node in outputs) slots.of(node).outputs = outputs[node];
  for (const loop in iterations) slots.of(loop).iteration = iterations[loop];
  return slots;
}

/**
 * Cuts a loop into chunks by its length alone, so that sums round alike on any number of workers.
 * A short loop has up to 256; in a long one their number and size grow alike.
 */
export function chunksOf({ first, end }: Range): Range[] {
  const count = end - first;
  const size = Math.ceil(Math.min(count / 256, Math.sqrt(count)));
  return Array.from({ length: Math.ceil(count / size) }, (_, index) => ({
    first: first + index * size,
    end: Math.min(end, first + (index + 1) * size),
  }));
}

export type ChunkRunner = (index: number) => Chunk;

/** Makes a job ready to run in this thread. A node's error comes back as a value. */
export function prepareJob(job: Job, catalogue: Catalogue): ChunkRunner {
  const setting = { catalogue, files: new Files(job.directory), seed: job.seed };
  const { plan } = job;
  let run: ChunkRunner | undefined;
  return (index) => {
    try {
      run ??= isLoop(plan)
        ? prepareLoop(plan, setting, slotsOf(job))
        : prepareParts(plan, setting, slotsOf(job));
      return run(index);
    } catch (error) {
      if (error instanceof NodeFailure) return { index, failure: error.remark };
      throw error;
    }
  };
}

function prepareLoop(plan: LoopPlan, setting: Setting, slots: Slots): ChunkRunner {
  const tally = new Tally();
  const loop = new Loop(plan, setting, slots, tally);
  const ranges = chunksOf(loop.range());
  return (index) => {
    // A chunk that failed has left its warnings behind.
    tally.take();
    return { index, parts: loop.run(ranges[index]), warnings: tally.take() };
  };
}

function prepareParts(plan: NodePlan, setting: Setting, slots: Slots): ChunkRunner {
  let warnings: Tallied[] = [];
  const step = new Step(plan, setting, slots, (message) => warnings.push(once(plan.id, message)));
  const inputs = step.read();
  return (index) => {
    warnings = [];
    return { index, parts: [step.part(inputs, index)], warnings };
  };
}
