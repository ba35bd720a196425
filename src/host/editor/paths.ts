/** The paths inside a graph, which start from its folder. */
import { existsSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { portNamed, type NodeDescription } from '../../runtime/document/description.ts';
import { edit } from '../../runtime/document/edit.ts';
import type { GraphDocument } from '../../runtime/document/graph.ts';
import { Files, packageRoot } from '../../runtime/files.ts';

const withSlashes = (path: string): string => path.split(sep).join('/');

/** How a graph in `folder` names a file. Shipped data needs no path, so the graph works anywhere. */
export function pathFrom(folder: string, file: string): string {
  const shipped = relative(join(packageRoot(), 'data'), file);
  const isShipped = !shipped.startsWith('..') && !isAbsolute(shipped);
  const isFound = isShipped && new Files(folder).locate(shipped) === file;
  return withSlashes(isFound ? shipped : relative(folder, file));
}

export interface Move {
  readonly from: string;
  readonly to: string;
  /** What the graph writes goes beside it in its new folder, not to where it went before. */
  readonly takesOutputs: boolean;
}

/** The graph for another folder, with its relative paths leading to the same files as before. */
export function moved(
  document: GraphDocument,
  catalogue: readonly NodeDescription[],
  { from, to, takesOutputs }: Move,
): GraphDocument {
  if (resolve(from) === resolve(to)) return document;
  const files = new Files(from);
  return edit(document, (draft) => {
    for (const { type, inputs = {} } of Object.values(draft.nodes)) {
      const ports = typeNamed(catalogue, type)?.inputs ?? {};
      for (const [name, path] of Object.entries(inputs)) {
        if (typeof path !== 'string' || isAbsolute(path)) continue;
        const portType = ports[portNamed(ports, name) ?? '']?.type;
        if (portType === 'file') inputs[name] = pathFrom(to, files.locate(path));
        else if (portType === 'path' && (!takesOutputs || existsSync(files.resolve(path)))) {
          inputs[name] = withSlashes(relative(to, files.resolve(path)));
        }
      }
    }
  }).document;
}

function typeNamed(
  catalogue: readonly NodeDescription[],
  name: string,
): NodeDescription | undefined {
  const wanted = name.toUpperCase();
  return catalogue.find(({ type, aliases }) =>
    [type, ...aliases].some((known) => known.toUpperCase() === wanted),
  );
}
