import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../numerics/errors.ts';
import { explainFileError } from '../../runtime/files.ts';
import type { FolderEntry, FolderListing, ReplyTo } from '../protocol.ts';

/** A folder's content for the file dialog of a browser, whose own dialog sees another machine. */
export async function listFolder(folder: string): Promise<FolderListing> {
  const names = await readdir(folder).catch((error: unknown) => {
    throw new InputError(explainFileError(error), { file: folder });
  });
  const shown = names.filter((name) => !name.startsWith('.'));
  const entries = await Promise.all(shown.map((name) => entryOf(folder, name)));
  entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name));
  return { folder, parent: dirname(folder), entries };
}

async function entryOf(folder: string, name: string): Promise<FolderEntry> {
  const path = join(folder, name);
  return { name, path, isFolder: (await kindOf(path)) === 'folder' };
}

/** What a name or a path typed into that dialog stands for. */
export async function lookUp(folder: string, name: string): Promise<ReplyTo<'lookUp'>> {
  const path = resolve(folder, name.replace(/^~(?=$|[/\\])/, homedir));
  return { path, kind: await kindOf(path) };
}

async function kindOf(path: string): Promise<'file' | 'folder' | undefined> {
  const status = await stat(path).catch(() => undefined);
  return status && (status.isDirectory() ? 'folder' : 'file');
}
