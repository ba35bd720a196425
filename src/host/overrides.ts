import fs from 'node:fs';
import path from 'node:path';
import { InputError, suggest } from '../numerics/errors.ts';
import type { Catalogue } from '../runtime/catalogue.ts';
import { portNamed, type PortDescriptions } from '../runtime/document/description.ts';
import { socketOf, type GraphNode } from '../runtime/document/graph.ts';
import type { Graph } from './graph-file.ts';
import type { RunOptions } from './run.ts';

/** The graph with some inputs, or its seed, changed. */
export function withOverrides(
  graph: Graph,
  { set = {}, seed }: Pick<RunOptions, 'set' | 'seed'>,
  catalogue: Catalogue,
): Graph {
  const nodes = { ...graph.document.nodes };
  for (const [address, value] of Object.entries(set)) {
    const { node: id, port: name } = socketOf(address);
    if (name === '') throw new InputError(`cannot set "${address}": write node.input`);
    if (!Object.hasOwn(nodes, id)) {
      throw new InputError(
        `cannot set ${address}: there is no node "${id}"${suggest(id, Object.keys(nodes))}`,
      );
    }
    const ports = catalogue.find(nodes[id].type)?.inputs ?? {};
    const port = portNamed(ports, name) ?? name;
    const isFile = Object.hasOwn(ports, port) && ports[port].type === 'file';
    nodes[id] = withInput(nodes[id], ports, port, isFile ? found(value, graph.directory) : value);
  }
  return { ...graph, document: { ...graph.document, nodes, ...(seed !== undefined && { seed }) } };
}

/** Replaces an input where it stands, under whichever of its names. */
function withInput(
  node: GraphNode,
  ports: PortDescriptions,
  port: string,
  value: unknown,
): GraphNode {
  const written = Object.keys(node.inputs ?? {}).find((name) => portNamed(ports, name) === port);
  return { ...node, inputs: { ...node.inputs, [written ?? port]: value } };
}

/** A path typed in a terminal may well start from the working folder rather than the graph's. */
function found(name: unknown, directory: string): unknown {
  if (typeof name !== 'string' || fs.existsSync(path.resolve(directory, name))) return name;
  return fs.existsSync(name) ? path.resolve(name) : name;
}
