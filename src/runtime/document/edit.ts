import { applyPatches, enablePatches, produceWithPatches, type Patch } from 'immer';
import type { GraphDocument } from './graph.ts';

enablePatches();

/** A change to a document, with its undo. Untouched nodes keep their identity. */
export interface Edit {
  readonly document: GraphDocument;
  readonly patches: Patch[];
  readonly undo: Patch[];
}

export function edit(before: GraphDocument, change: (draft: GraphDocument) => void): Edit {
  const [document, patches, undo] = produceWithPatches(before, (draft) => void change(draft));
  return { document, patches, undo };
}

export function patched(document: GraphDocument, patches: readonly Patch[]): GraphDocument {
  return applyPatches(document, patches);
}
