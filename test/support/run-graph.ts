import path from 'node:path';
import { loadGraph, runGraph } from '../../src/index.ts';
import { packageRoot } from '../../src/runtime/files.ts';
import type { Outputs } from './run-node.ts';

/** Runs graphs/NAME.graph.json from the source, in this thread. Matrices come as nested arrays. */
export async function runExample(
  name: string,
  set = {},
): Promise<{ outputs: Outputs; warnings: string[] }> {
  return runGraph(loadGraph(path.join(packageRoot(), 'graphs', `${name}.graph.json`)), {
    set,
    workers: 1,
  });
}

export const from = (address: string) => ({ from: address });

/** A document, from nodes written as `id: ['TYPE', inputs]`. */
export function graphOf(
  nodes: Record<string, [string, object?]>,
  outputs: Record<string, string> = {},
) {
  const written = Object.entries(nodes).map(([id, [type, inputs]]) => [id, { type, inputs }]);
  return { format: 'driftgraph', version: 1, nodes: Object.fromEntries(written), outputs } as const;
}
