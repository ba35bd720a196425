import { spawnSync } from 'node:child_process';

/** Runs one of Slurm's programs. No shell is involved, so arguments stay text. */
function call(program: string, args: readonly string[]): { ok: boolean; out: string; why: string } {
  // Variables such as SQUEUE_USERS or SCANCEL_INTERACTIVE would change what is listed or done.
  const variables = Object.entries(process.env).filter(
    ([name]) => !/^(SQUEUE_|SCANCEL_|SBATCH_WAIT$)/.test(name),
  );
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    encoding: 'utf8',
    env: Object.fromEntries(variables),
    maxBuffer: 2 ** 28,
  });
  const missing = (error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT';
  const why = missing
    ? `${program} was not found; is this a Slurm cluster?`
    : (error?.message ?? stderr.trim());
  return { ok: status === 0, out: stdout ?? '', why };
}

/** Slurm's default MaxArraySize. */
const USUAL_ARRAY_SIZE = 1001;

/** The most tasks in one array: indices lie below MaxArraySize, and a site may allow fewer tasks. */
export function largestArray(): number {
  const { out } = call('scontrol', ['show', 'config']);
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(out)?.[1] ?? USUAL_ARRAY_SIZE);
  return Math.max(1, Math.min(size, Number(/max_array_tasks=(\d+)/.exec(out)?.[1] ?? size)));
}

/** Submits tasks numbered from 0, and gives the array's job id. */
export function submitArray(script: string, tasks: number, options: readonly string[]): string {
  const { ok, out, why } = call('sbatch', [
    '--parsable',
    `--array=0-${tasks - 1}`,
    ...options,
    script,
  ]);
  // With several clusters, the line is "id;cluster".
  const id = /^(\d+)(;.*)?$/m.exec(out)?.[1];
  if (!ok || id === undefined) throw new Error(`the job array was not submitted: ${why || out}`);
  return id;
}

/** No header; a line for each task, in hidden partitions and in any state too. */
const EVERY_TASK = ['-h', '-r', '-a', '-t', 'all'];

/** The states, of those in squeue(1), after which a task never runs again. */
const FINAL_STATES =
  /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|TIMEOUT)/;

/**
 * Tells, for a task's number, how it ended, or undefined while it has not. The whole is undefined
 * if the controller does not answer. It needs no accounting database.
 */
export function endingsIn(array: string): ((task: number) => string | undefined) | undefined {
  const { ok, out, why } = call('squeue', [...EVERY_TASK, '-j', array, '-o', '%i %T']);
  // The controller forgets a job some minutes after its end.
  if (!ok && !/invalid job id/i.test(why)) return undefined;
  const states = new Map(
    [...out.matchAll(/^\s*\d+_(\d+) (\S+)/gm)].map(([, task, state]) => [Number(task), state]),
  );
  // Tasks that were cancelled before they started are listed as one, or not at all.
  return (task) => {
    const state = states.get(task);
    if (state === undefined) return 'no longer in the queue';
    return FINAL_STATES.test(state) ? state : undefined;
  };
}

export function cancelArrays(arrays: readonly string[]): void {
  if (arrays.length > 0) call('scancel', arrays);
}
