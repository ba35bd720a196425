import { join } from 'node:path';
import { packageRoot } from '../../runtime/files.ts';

/** The folder into which src/renderer is built. */
export function pageFolder(): string {
  return join(packageRoot(), 'dist', 'renderer');
}
