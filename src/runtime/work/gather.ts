import { fromEvent, lastValueFrom, takeUntil, tap } from 'rxjs';
import { NodeFailure } from '../state.ts';
import type { Executor } from './executor.ts';
import type { Chunk, Job } from './job.ts';

export interface Gatherer {
  /** Gets the chunks in their order, whatever the order in which they finish. */
  take(chunk: Extract<Chunk, { parts: unknown }>): void;
  /** Hears of each chunk as it finishes. */
  arrived(index: number): void;
}

/** Runs a job to its end. Of several failures the first in order counts, as in a single thread. */
export async function gather(
  executor: Executor,
  job: Job,
  count: number,
  signal: AbortSignal,
  gatherer: Gatherer,
): Promise<void> {
  const early = new Map<number, Chunk>();
  let next = 0;

  function receive(arrival: Chunk): void {
    early.set(arrival.index, arrival);
    for (let chunk = early.get(next); chunk; chunk = early.get(next)) {
      if ('failure' in chunk) throw new NodeFailure(chunk.failure);
      gatherer.take(chunk);
      early.delete(next++);
    }
    gatherer.arrived(arrival.index);
  }

  signal.throwIfAborted();
  const chunks = executor.run(job, [...Array(count).keys()]);
  await lastValueFrom(chunks.pipe(tap(receive), takeUntil(fromEvent(signal, 'abort'))), {
    defaultValue: undefined,
  });
  signal.throwIfAborted();
}
