import fs from 'node:fs';
import { register } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { builtInNodes } from '../nodes/index.ts';
import { InputError, messageOf } from '../numerics/errors.ts';
import { Catalogue, type NodeType } from '../runtime/catalogue.ts';
import { nodesIn, type NodeDefinition } from '../runtime/node.ts';
import { builtFile } from './installation.ts';
import { sha256 } from './sealed.ts';
import { readSettings } from './settings.ts';

/** The modules of the user's own nodes: those in the settings, and those given. Never a graph's. */
export function allNodeModules(given: readonly string[] = []): string[] {
  return [...new Set([...readSettings().nodes, ...given.map((name) => path.resolve(name))])];
}

export async function loadCatalogue(
  modules: readonly string[],
  nodes: readonly NodeDefinition[] = [],
): Promise<Catalogue> {
  if (modules.length > 0) answerToOwnName();
  const fromModules = await Promise.all(modules.map(loadModule));
  const given = nodes.map((node) => ({ ...node, family: 'user', revision: String(node.run) }));
  return new Catalogue([...builtInNodes, ...fromModules.flat(), ...given]);
}

async function loadModule(file: string): Promise<NodeType[]> {
  if (!fs.existsSync(file)) throw new InputError('there is no such module of nodes', { file });
  const module = await import(/* @vite-ignore */ pathToFileURL(file).href).catch((error) => {
    throw new InputError(`this module of nodes cannot be loaded: ${messageOf(error)}`, { file });
  });
  const nodes = nodesIn(module);
  if (nodes.length === 0)
    throw new InputError('this module exports no node made by defineNode', { file });
  const revision = sha256(fs.readFileSync(file)).toString('hex');
  return nodes.map((node) => ({ ...node, family: 'user', revision }));
}

/** Lets a module in any folder import 'driftgraph', and get the copy that is running. */
function answerToOwnName(): void {
  const library = JSON.stringify(pathToFileURL(builtFile('index.js')).href);
  const hook = `export const resolve = (name, context, next) =>
    next(name === 'driftgraph' ? ${library} : name, context);`;
  register(`data:text/javascript,${encodeURIComponent(hook)}`);
}
