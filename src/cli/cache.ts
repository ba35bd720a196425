import fs from 'node:fs';
import path from 'node:path';
import { resultsFolder } from '../host/disk-cache.ts';
import { MEGABYTE } from '../host/engine.ts';
import { readSettings } from '../host/settings.ts';
import { checkpointsFolder } from './checkpoint.ts';

export function describeCache(): string {
  const limit = readSettings().diskCacheMegabytes;
  const results = `results      ${megabytesIn(resultsFolder())} MB of ${limit} MB in ${resultsFolder()}`;
  return `${results}\ncheckpoints  ${megabytesIn(checkpointsFolder())} MB in ${checkpointsFolder()}\n`;
}

/** Checkpoints cannot be had again in seconds, so they go only if asked for. */
export function clearCache({ checkpoints }: { checkpoints?: boolean }): void {
  fs.rmSync(resultsFolder(), { recursive: true, force: true });
  if (checkpoints) fs.rmSync(checkpointsFolder(), { recursive: true, force: true });
}

function megabytesIn(folder: string): string {
  const names = fs.existsSync(folder)
    ? fs.readdirSync(folder, { recursive: true, encoding: 'utf8' })
    : [];
  const sizes = names.map(
    (name) => fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.size ?? 0,
  );
  return (sizes.reduce((sum, size) => sum + size, 0) / MEGABYTE).toFixed(1);
}
