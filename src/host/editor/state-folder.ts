import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where the editor keeps its recent files and unsaved work. */
export function stateFolder(): string {
  return join(process.env.XDG_STATE_HOME || platformFolder(), 'driftgraph');
}

function platformFolder(): string {
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  if (process.platform === 'win32') return process.env.LOCALAPPDATA ?? homedir();
  return join(homedir(), '.local', 'state');
}
