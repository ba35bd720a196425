import fs from 'node:fs';
import path from 'node:path';
import { packageRoot } from '../runtime/files.ts';

export function version(): string {
  return JSON.parse(fs.readFileSync(path.join(packageRoot(), 'package.json'), 'utf8')).version;
}

/** A file of the built program, such as `worker.js`. */
export function builtFile(name: string): string {
  return path.join(packageRoot(), 'dist', 'node', name);
}
