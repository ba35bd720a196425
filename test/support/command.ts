import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { builtFile } from '../../src/host/installation.ts';

export interface Ended {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** The environment of a user whose caches and settings lie in `folder`. */
export function homeIn(folder: string) {
  return {
    XDG_CACHE_HOME: path.join(folder, '.cache'),
    XDG_CONFIG_HOME: path.join(folder, '.config'),
  };
}

/** Starts a program in `folder`. It is killed, at the latest, when the test ends. */
export function start(program: string, args: string[], folder: string, env = {}) {
  const child = spawn(program, args, {
    cwd: folder,
    env: { ...process.env, ...homeIn(folder), ...env },
  });
  const printed = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (printed.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (printed.stderr += text));
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = new Promise<Ended>((resolve, reject) => {
    child.on('close', (status) => resolve({ status, ...printed })).on('error', reject);
  });
  return { child, printed, ended };
}

export function startDriftgraph(folder: string, args: string[], env = {}) {
  return start(process.execPath, [builtFile('cli.js'), ...args], folder, env);
}

/** Runs the built command line to its end. */
export function driftgraph(folder: string, ...args: string[]): Promise<Ended> {
  return startDriftgraph(folder, args).ended;
}

/** The paths of the files under a folder whose names end in a given way. */
export function filesUnder(folder: string, ending = ''): string[] {
  const entries = fs.existsSync(folder)
    ? fs.readdirSync(folder, { recursive: true, withFileTypes: true })
    : [];
  return entries
    .filter((entry) => entry.isFile() && entry.name.endsWith(ending))
    .map((entry) => path.join(entry.parentPath, entry.name));
}
