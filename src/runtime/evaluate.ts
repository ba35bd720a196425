import { countOf, Loop } from './loop/compile.ts';
import { membersOf, type LoopPlan } from './loop/plan.ts';
import { inWords, Tally } from './loop/tally.ts';
import type { Values } from './node.ts';
import type { NodePlan } from './plan.ts';
import type { Progress, Remark, Result } from './state.ts';
import { Step, type Setting } from './step.ts';
import type { Executor } from './work/executor.ts';
import { gather } from './work/gather.ts';
import { chunksOf, slotsOf, type Job, type Surroundings } from './work/job.ts';

/** What one evaluation takes besides its plan. */
export interface Evaluation {
  readonly key: string;
  readonly around: Surroundings;
  readonly setting: Setting;
  readonly executor: Executor;
  readonly signal: AbortSignal;
  /** `partial` computes the closers' outputs so far. */
  report(progress: Progress, partial?: () => Values[]): void;
}

export async function evaluateNode(plan: NodePlan, evaluation: Evaluation): Promise<Result> {
  const { around, setting, executor, signal } = evaluation;
  const started = performance.now();
  const messages = new Set<string>();
  const step = new Step(plan, setting, slotsOf(around), (message) => messages.add(message));
  const inputs = step.read();
  const { opens } = step.type;
  const total = step.countParts(inputs);

  let outputs: Values;
  if (opens) {
    const last = step.attempt(() => countOf(opens, inputs)) - 1;
    outputs = opens.at(inputs, Math.min(around.iterations[plan.id], last));
  } else if (total > 1) {
    const parts: unknown[] = [];
    let done = 0;
    await gather(executor, jobOf(plan, evaluation), total, signal, {
      take(chunk) {
        parts.push(chunk.parts[0]);
        for (const { message } of chunk.warnings) messages.add(message);
      },
      arrived: () => evaluation.report({ done: ++done, total, of: plan.id }),
    });
    outputs = step.run(inputs, parts);
  } else {
    outputs = step.run(inputs);
  }
  const warnings = [...messages].map((message) => ({ node: plan.id, message }));
  return { outputs, warnings, seconds: secondsSince(started) };
}

/** Gives a result for each closer. Each has all the warnings of the body. */
export async function evaluateLoop(plan: LoopPlan, evaluation: Evaluation): Promise<Result[]> {
  const { around, setting, executor, signal } = evaluation;
  const started = performance.now();
  const [ofBody, ofClosers] = [new Tally(), new Tally()];
  const loop = new Loop(plan, setting, slotsOf(around), ofClosers);
  const range = loop.range();
  const chunks = chunksOf(range);
  const folds = loop.newFolds();
  const finish = (): Values[] => loop.finish(folds.map((fold) => fold.total()));

  const total = range.end - range.first;
  let done = 0;
  let begun = false;
  evaluation.report({ done, total, of: plan.opener.id });
  await gather(executor, jobOf(plan, evaluation), chunks.length, signal, {
    take(chunk) {
      chunk.parts.forEach((part, k) => folds[k].add(part));
      for (const warning of chunk.warnings) ofBody.add(warning);
      begun = true;
    },
    arrived(index) {
      done += chunks[index].end - chunks[index].first;
      evaluation.report({ done, total, of: plan.opener.id }, begun ? finish : undefined);
    },
  });

  // Partial results have left warnings that no longer hold.
  ofClosers.take();
  const outputs = finish();
  const warnings = [
    ...ofBody.take().map((warning) => inWords(warning, plan.opener.id, range)),
    ...ofClosers.take().map(({ node, message }) => ({ node, message })),
  ];
  return outputs.map((values) => ({ outputs: values, warnings, seconds: secondsSince(started) }));
}

/** The remarks that come from a loop's own nodes. */
export function remarksFrom(plan: LoopPlan, remarks: readonly Remark[]): Remark[] {
  const members = new Set(membersOf(plan).map(({ id }) => id));
  return remarks.filter(({ node }) => members.has(node));
}

function jobOf(plan: NodePlan | LoopPlan, { key, around, setting }: Evaluation): Job {
  return { key, plan, ...around, seed: setting.seed, directory: setting.files.directory };
}

function secondsSince(started: number): number {
  return (performance.now() - started) / 1000;
}
