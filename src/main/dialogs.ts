import { join } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import type { FileChoice } from '../host/protocol.ts';

/** Shows the system's file dialog. Gives no path if it is dismissed. */
export async function chooseFile(
  window: BrowserWindow,
  { title, folder, extensions, saveAs }: FileChoice,
): Promise<string | undefined> {
  const filters = [
    ...(extensions.length > 0 ? [{ name: extensions.join(', '), extensions }] : []),
    { name: 'All files', extensions: ['*'] },
  ];
  const options = { title, filters, defaultPath: join(folder, saveAs ?? '') };
  if (saveAs === undefined) {
    const chosen = await dialog.showOpenDialog(window, { ...options, properties: ['openFile'] });
    return chosen.filePaths[0];
  }
  const chosen = await dialog.showSaveDialog(window, {
    ...options,
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  return chosen.filePath || undefined;
}
