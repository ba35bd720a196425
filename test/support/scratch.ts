import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

/** A new folder that lasts as long as the test. Objects are written as JSON. */
export function scratchFolder(
  files: Record<string, string | Uint8Array | object> = {},
  prefix = 'driftgraph-',
): string {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), prefix)));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), isRaw ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}

/** The path of one file in a new folder. Without content, the file is not made. */
export function scratchFile(name: string, content?: string | Uint8Array): string {
  return path.join(scratchFolder(content === undefined ? {} : { [name]: content }), name);
}
