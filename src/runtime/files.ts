import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, messageOf } from '../numerics/errors.ts';
import { checkLimit } from '../numerics/limits.ts';

export interface InputFile {
  /** As the graph gives it, for messages. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** The files that one graph refers to. */
export class Files {
  private readonly known = new Map<string, { stamp: string; file: InputFile }>();

  constructor(readonly directory: string) {}

  resolve(name: string): string {
    return path.resolve(this.directory, name);
  }

  /** A relative name that is not found from the graph's folder is tried from the shipped data's. */
  locate(name: string): string {
    const own = this.resolve(name);
    const shipped = path.resolve(packageRoot(), 'data', name);
    const isShipped = shipped.startsWith(path.join(packageRoot(), 'data', path.sep));
    return !fs.existsSync(own) && isShipped && fs.existsSync(shipped) ? shipped : own;
  }

  /** Gives the same object for as long as the file is unchanged, so that it is hashed once. */
  read(name: string): InputFile {
    const location = this.locate(name);
    try {
      const status = fs.statSync(location);
      if (!status.isFile()) throw new InputError('this is not a file', { file: name });
      checkLimit('bytes in a file', status.size, { file: name });
      const stamp = [location, status.ino, status.size, status.mtimeMs, status.ctimeMs].join();
      const known = this.known.get(name);
      if (known?.stamp === stamp) return known.file;
      const file = { name, bytes: fs.readFileSync(location) };
      this.known.set(name, { stamp, file });
      return file;
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`cannot be read: ${explainFileError(error)}`, { file: location });
    }
  }
}

const FILE_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EEXIST: 'a file is in the way',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large',
  EROFS: 'the disk is read-only',
};

export function explainFileError(error: unknown): string {
  return FILE_ERRORS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}

/** Whatever happens, the file holds either its old content or the whole of the new. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  const existing = fs.existsSync(file);
  const target = existing ? fs.realpathSync(file) : file;
  const draft = path.join(path.dirname(target), `.${randomUUID()}.tmp`);
  try {
    fs.mkdirSync(path.dirname(target), { recursive: true });
    const mode = existing ? fs.statSync(target).mode : undefined;
    fs.writeFileSync(draft, content, { flush: true, mode });
    fs.renameSync(draft, target);
  } catch (error) {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    throw new InputError(`cannot be written: ${explainFileError(error)}`, { file });
  }
}

let root: string | undefined;

/** The folder that holds package.json, data/ and graphs/, wherever driftgraph is installed. */
export function packageRoot(): string {
  if (root) return root;
  let folder = path.dirname(fileURLToPath(import.meta.url));
  while (!fs.existsSync(path.join(folder, 'package.json')) && folder !== path.dirname(folder)) {
    folder = path.dirname(folder);
  }
  return (root = folder);
}

const shippedData = new Map<string, unknown>();

/** A JSON file under data/, parsed once. */
export function readShippedData(name: string): unknown {
  if (!shippedData.has(name)) {
    const text = fs.readFileSync(path.join(packageRoot(), 'data', name), 'utf8');
    shippedData.set(name, JSON.parse(text));
  }
  return shippedData.get(name);
}
