import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { app, BrowserWindow, Menu } from 'electron';
import { stateFolder } from '../host/editor/state-folder.ts';
import { openWindow } from './window.ts';

// Chromium's own switches are among the arguments, and so is the app's folder unless it is packaged.
const { values, positionals } = parseArgs({
  args: process.argv.slice(1),
  options: { nodes: { type: 'string', multiple: true } },
  strict: false,
});
const nodeModules = (values.nodes ?? []).map((module) => resolve(String(module)));
const files = positionals.filter((path) => !existsSync(join(path, 'package.json')));

// By default Chromium's caches would go in among the user's settings.
if (!app.commandLine.hasSwitch('user-data-dir'))
  app.setPath('userData', join(stateFolder(), 'desktop'));

// macOS names a file that was double-clicked in an event, perhaps before the app is ready.
app.on('open-file', (event, file) => {
  event.preventDefault();
  if (app.isReady()) openWindow({ file, nodeModules });
  else files.push(file);
});

app.on('window-all-closed', () => app.quit());

void app.whenReady().then(() => {
  Menu.setApplicationMenu(systemMenu());
  for (const file of files) openWindow({ file, nodeModules });
  if (BrowserWindow.getAllWindows().length === 0) openWindow({ nodeModules });
});

/** The page draws its own menus. On macOS the clipboard keys work only through the system's. */
function systemMenu(): Menu | null {
  if (process.platform !== 'darwin') return null;
  return Menu.buildFromTemplate([
    { role: 'appMenu' },
    { role: 'editMenu' },
    { role: 'windowMenu' },
  ]);
}
