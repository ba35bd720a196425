import type { GraphDocument } from '../runtime/document/graph.ts';
import { toDocument } from '../runtime/document/parse.ts';
import type { NodeDefinition } from '../runtime/node.ts';
import type { Progress } from '../runtime/state.ts';
import { openEngine } from './engine.ts';
import { execute } from './execute.ts';
import type { Graph } from './graph-file.ts';
import { withOverrides } from './overrides.ts';
import { plainOutputs } from './plain.ts';

export interface RunOptions {
  /** New values of inputs, by "node.input". */
  readonly set?: Readonly<Record<string, unknown>>;
  readonly seed?: number;
  /** The number of threads that compute; by default, one a core. */
  readonly workers?: number;
  /** Paths of modules that export nodes of your own. */
  readonly nodeModules?: readonly string[];
  /** Nodes of your own. Workers cannot be handed functions, so the run then stays in one thread. */
  readonly nodes?: readonly NodeDefinition[];
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** What `driftgraph run --json` prints. */
export interface RunResult {
  readonly outputs: Record<string, unknown>;
  readonly warnings: string[];
}

/** Some nodes failed. `result` has the outputs of the branches that finished. */
export class RunError extends Error {
  constructor(
    readonly errors: readonly string[],
    readonly result: RunResult,
  ) {
    super(errors.join('\n'));
    this.name = 'RunError';
  }
}

/**
 * Evaluates a graph from `loadGraph`, or a document made in the program, whose relative paths then
 * start from the working folder. Rejects with a GraphError or a RunError.
 */
export async function runGraph(
  given: Graph | GraphDocument,
  options: RunOptions = {},
): Promise<RunResult> {
  const graph =
    'document' in given ? given : { document: toDocument(given), directory: process.cwd() };
  const engine = await openEngine(options);
  try {
    const outcome = await execute(withOverrides(graph, options, engine.catalogue), engine, options);
    const result = { outputs: plainOutputs(outcome.outputs), warnings: outcome.warnings };
    if (outcome.errors.length > 0) throw new RunError(outcome.errors, result);
    return result;
  } finally {
    await engine.close();
  }
}
