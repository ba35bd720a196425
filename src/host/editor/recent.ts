import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { writeAtomically } from '../../runtime/files.ts';
import { stateFolder } from './state-folder.ts';

const MOST_RECENT = 10;

const listFile = (): string => join(stateFolder(), 'recent.json');

/** The graphs worked on last that still exist, newest first. */
export function recentFiles(): string[] {
  try {
    const paths = z.array(z.string()).parse(JSON.parse(readFileSync(listFile(), 'utf8')));
    return paths.filter((path) => existsSync(path));
  } catch {
    return [];
  }
}

export function rememberFile(path: string): void {
  const paths = [...new Set([path, ...recentFiles()])].slice(0, MOST_RECENT);
  try {
    writeAtomically(listFile(), JSON.stringify(paths));
  } catch {
    // The list is a convenience: a read-only home folder must not get in the way of saving.
  }
}
