import { setImmediate as nextTurn } from 'node:timers/promises';
import { concat, concatMap, defer, EMPTY, from, map, tap, type Observable } from 'rxjs';
import type { Store } from '../cache.ts';
import type { Catalogue } from '../catalogue.ts';
import { prepareJob, type Chunk, type Job } from './job.ts';

/** Somewhere to compute: this thread, a pool of workers, a cluster. */
export interface Executor {
  /** Emits each of the chunks once, in any order. Unsubscribing stops the work. */
  run(job: Job, indices: readonly number[]): Observable<Chunk>;
}

/** Computes in this thread, and lets other events through between chunks. */
export function inThisThread(catalogue: Catalogue): Executor {
  return {
    run: (job, indices) =>
      from(indices).pipe(
        concatMap((index) => nextTurn(index)),
        map(prepareJob(job, catalogue)),
      ),
  };
}

/** Keeps finished chunks, so that a job that was stopped goes on where it left off. */
export function resumable(executor: Executor, store: Store<Chunk>): Executor {
  return {
    run(job, indices) {
      const missing: number[] = [];
      const kept = from(indices).pipe(
        concatMap((index) => {
          const chunk = store.get(chunkKey(job, index));
          if (!chunk) missing.push(index);
          return chunk ? [chunk] : [];
        }),
      );
      const keep = (chunk: Chunk): void => {
        if ('parts' in chunk) store.set(chunkKey(job, chunk.index), chunk);
      };
      const fresh = defer(() => (missing.length > 0 ? executor.run(job, missing) : EMPTY));
      return concat(kept, fresh.pipe(tap(keep)));
    },
  };
}

export function chunkKey(job: Pick<Job, 'key'>, index: number): string {
  return `${job.key}-${index}`;
}
