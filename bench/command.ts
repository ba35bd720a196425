import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { builtFile } from '../src/host/installation.ts';

export interface Timed {
  /** Wall time, start-up included: the best of the rounds. */
  readonly seconds: number;
  readonly peakMegabytes: number;
  readonly printed: string;
}

/** Has the process report its peak memory, that of its threads included, as its last words. */
const REPORT_MEMORY = `data:text/javascript,${encodeURIComponent(
  `import { isMainThread } from 'node:worker_threads';
   if (isMainThread) process.on('exit', () => console.log(process.resourceUsage().maxRSS));`,
)}`;

/** Times `driftgraph run --json` on a graph file or a document, as a user would run it. */
export function timeRun(graph: string | object, flags: string[] = [], rounds = 3): Timed {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'driftgraph-bench-'));
  const file = typeof graph === 'string' ? graph : path.join(folder, 'bench.graph.json');
  if (typeof graph !== 'string') fs.writeFileSync(file, JSON.stringify(graph));
  const args = ['--import', REPORT_MEMORY, builtFile('cli.js'), 'run', file, '--json', ...flags];

  const runs = Array.from({ length: rounds }, (_, round) => {
    const env = { ...process.env, XDG_CACHE_HOME: path.join(folder, `cache-${round}`) };
    const started = performance.now();
    const lines = execFileSync(process.execPath, args, {
      env,
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 2 ** 28,
    });
    const [printed, kilobytes] = lines.split('\n');
    return {
      seconds: (performance.now() - started) / 1000,
      peakMegabytes: Number(kilobytes) / 1024,
      printed,
    };
  });
  fs.rmSync(folder, { recursive: true });
  return runs.sort((a, b) => a.seconds - b.seconds)[0];
}
