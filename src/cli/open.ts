import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { pageFolder } from '../host/editor/page.ts';
import { serveEditor } from '../host/editor/server.ts';
import { Session, type SessionOptions } from '../host/editor/session.ts';
import { graphFileNamed } from '../host/examples.ts';
import { loadGraph } from '../host/graph-file.ts';
import { InputError, messageOf } from '../numerics/errors.ts';
import { packageRoot } from '../runtime/files.ts';

export interface OpenOptions {
  readonly file?: string;
  readonly browser?: boolean;
  readonly port?: number;
  /** Modules that export the user's own nodes. */
  readonly nodeModules?: readonly string[];
}

/** An Electron that fails this soon never showed its window. */
const START_MS = 10_000;

/** Runs the editor until its window is closed or, for a browser, until it is interrupted. */
export async function open(options: OpenOptions): Promise<void> {
  const { file } = options;
  const nodeModules = (options.nodeModules ?? []).map((module) => resolve(module));
  // A bad file is reported here, where the user is looking, before anything starts.
  if (file) loadGraph(graphFileNamed(file));
  if (!options.browser) {
    const obstacle = await runDesktop({ file, nodeModules });
    if (!obstacle) return;
    console.error(`${obstacle}, so the editor is served for a browser instead.`);
  }
  await serve({ file, nodeModules }, options.port ?? 0);
}

/** Gives the reason if the desktop editor cannot run. */
async function runDesktop({ file, nodeModules }: SessionOptions): Promise<string | undefined> {
  // Terminals inside other Electron apps set this variable, which would start a plain Node.js.
  const env: NodeJS.ProcessEnv = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const electron = env.DRIFTGRAPH_ELECTRON || installedElectron();
  if (!electron) return 'Electron is not installed';
  if (process.platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY) {
    return 'There is no display';
  }
  const args = [
    packageRoot(),
    ...nodeModules.map((module) => `--nodes=${module}`),
    // Chromium refuses to start as root, as in a container, with its process sandbox on.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ...(file ? [file] : []),
  ];
  const started = Date.now();
  const child = spawn(electron, args, { env, stdio: ['ignore', 'ignore', 'inherit'] });
  process.once('SIGTERM', () => child.kill());
  try {
    const [code, signal] = await once(child, 'exit');
    const wasStopped = ['SIGINT', 'SIGTERM', 'SIGKILL'].includes(signal);
    if (code === 0 || wasStopped) return undefined;
    if (Date.now() - started < START_MS) return `Electron failed to start (${signal ?? code})`;
    process.exitCode = 1;
    return undefined;
  } catch (error) {
    return `Electron cannot be started (${messageOf(error)})`;
  }
}

/** Importing the electron package would download a missing binary, so its files are read instead. */
function installedElectron(): string | undefined {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
    const binary = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8').trim());
    return existsSync(binary) ? binary : undefined;
  } catch {
    return undefined;
  }
}

async function serve(options: SessionOptions, port: number): Promise<void> {
  const session = new Session(options);
  try {
    await session.started;
    const server = await serveEditor(session, pageFolder(), port).catch((error: unknown) => {
      throw new InputError(`the editor cannot be served on port ${port}: ${messageOf(error)}`);
    });
    console.log(server.address);
    console.error('Open this address in a browser. Ctrl-C stops the editor.');
    await Promise.race(['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => once(process, signal)));
    server.close();
  } finally {
    session.close();
  }
}
