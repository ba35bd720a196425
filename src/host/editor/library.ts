import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, parse } from 'node:path';
import { InputError } from '../../numerics/errors.ts';
import { packageRoot } from '../../runtime/files.ts';
import type { Library } from '../protocol.ts';
import { recentFiles } from './recent.ts';
import { lostWork } from './recovery.ts';

/** The start screen shows this example first. */
const MAIN_EXAMPLE = 'drift-tube.graph.json';

export function library(): Library {
  const shipped = readdirSync(join(packageRoot(), 'data'), { withFileTypes: true });
  return {
    examples: exampleFiles().map((file) => ({
      file,
      text: readFileSync(examplePath(file), 'utf8'),
    })),
    recent: recentFiles(),
    lostWork: lostWork(),
    shippedFiles: shipped.filter((entry) => entry.isFile()).map(({ name }) => name),
    folder: startFolder(),
  };
}

function exampleFiles(): string[] {
  const folder = join(packageRoot(), 'graphs');
  const files = existsSync(folder) ? readdirSync(folder) : [];
  return files
    .filter((file) => file.endsWith('.graph.json'))
    .sort((a, b) => Number(b === MAIN_EXAMPLE) - Number(a === MAIN_EXAMPLE));
}

export function examplePath(file: string): string {
  if (!exampleFiles().includes(file)) throw new InputError(`there is no example "${file}"`);
  return join(packageRoot(), 'graphs', file);
}

/** A desktop's launcher starts programs in the root folder, where nobody keeps their work. */
export function startFolder(): string {
  const folder = process.cwd();
  return folder === parse(folder).root ? homedir() : folder;
}
