import { InputError } from '../../numerics/errors.ts';
import { checkLimit } from '../../numerics/limits.ts';
import { addressOf } from '../document/graph.ts';
import type { LoopEnd, LoopStart, Values } from '../node.ts';
import type { NodePlan } from '../plan.ts';
import { Slots, Step, type Setting, type Slot } from '../step.ts';
import { Fold } from './fold.ts';
import { isLoop, type CloserPlan, type LoopPlan } from './plan.ts';
import { once, type Tally } from './tally.ts';

/** Iterations from `first` up to, but without, `end`. */
export interface Range {
  readonly first: number;
  readonly end: number;
}

/** One end of a loop, bound. */
interface Closer {
  readonly step: Step;
  readonly end: LoopEnd;
  /** The part that this iteration adds. */
  take(): unknown;
}

/** A loop compiled to plain function calls: no scheduler, cache or hash runs in an iteration. */
export class Loop {
  private readonly slots: Slots;
  private readonly opener: Step;
  private readonly start: LoopStart;
  private readonly counter: Slot;
  private readonly body: (() => void)[];
  private readonly closers: Closer[];

  constructor(
    plan: LoopPlan,
    private readonly setting: Setting,
    outside: Slots,
    private readonly tally: Tally,
  ) {
    this.slots = new Slots(outside);
    this.counter = this.slots.renew(plan.opener.id);
    const around = plan.opener.scope.filter((loop) => loop !== plan.opener.id);
    this.opener = this.bind({ ...plan.opener, scope: around });
    this.start = this.opener.type.opens as LoopStart;
    this.body = plan.body.map((step) =>
      isLoop(step) ? this.compileLoop(step) : this.compileNode(step),
    );
    this.closers = plan.closers.map((closer) => this.compileCloser(closer));
  }

  /** The iterations that the closers need. */
  range(): Range {
    const inputs = this.opener.read();
    const count = this.opener.attempt(() => countOf(this.start, inputs));
    const { step, end } = this.closers[0];
    const only = end.only?.(step.read());
    if (only === undefined) return { first: 0, end: count };
    return step.attempt(() => {
      if (only >= count) throw new InputError(`the loop has only ${count} iterations`);
      return { first: only, end: only + 1 };
    });
  }

  /** Runs some iterations, and gives one part for each closer. */
  run({ first, end }: Range): unknown[] {
    const { counter, body, closers } = this;
    const inputs = this.opener.read();
    const folds = this.newFolds();
    for (counter.iteration = first; counter.iteration < end; counter.iteration++) {
      counter.outputs = this.start.at(inputs, counter.iteration);
      for (const step of body) step();
      for (let k = 0; k < closers.length; k++) folds[k].add(closers[k].take());
    }
    return folds.map((fold) => fold.total());
  }

  newFolds(): Fold[] {
    return this.closers.map(
      ({ step, end }) => new Fold((parts) => step.attempt(() => end.merge(parts))),
    );
  }

  /** The closers' outputs, given the part of each over all iterations. */
  finish(parts: unknown[]): Values[] {
    return this.closers.map(({ step }, k) => step.run(step.read(), [parts[k]]));
  }

  private bind(plan: NodePlan): Step {
    return new Step(plan, this.setting, this.slots, (message) =>
      this.tally.add(once(plan.id, message)),
    );
  }

  private compileNode(plan: NodePlan): () => void {
    const step = this.bind(plan);
    const slot = this.slots.renew(plan.id);
    return () => {
      slot.outputs = step.run(step.read());
    };
  }

  private compileLoop(plan: LoopPlan): () => void {
    const inner = new Loop(plan, this.setting, this.slots, this.tally);
    const slots = plan.closers.map(({ node }) => this.slots.renew(node.id));
    return () => {
      const outputs = inner.finish(inner.run(inner.range()));
      slots.forEach((slot, k) => (slot.outputs = outputs[k]));
    };
  }

  private compileCloser({ node, value }: CloserPlan): Closer {
    const step = this.bind(node);
    const end = step.type.closes as LoopEnd;
    const source = this.slots.of(value.node);
    const take = (): unknown => {
      const taken = source.outputs[value.port];
      if (taken !== undefined) return end.part(taken);
      const reason = `${addressOf(value)} has no value in iteration ${this.counter.iteration + 1}`;
      throw new InputError(reason, { port: 'value' });
    };
    return { step, end, take: () => step.attempt(take) };
  }
}

export function countOf(start: LoopStart, inputs: Values): number {
  const count = start.count(inputs);
  checkLimit('iterations of a loop', count);
  if (count < 1) throw new InputError('a loop needs at least one iteration');
  return count;
}
