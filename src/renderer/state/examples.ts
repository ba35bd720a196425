import { parseGraph } from '../../runtime/document/parse.ts';
import { derived } from './store.ts';

export const exampleGraphs = derived(
  (state) => [state.library?.examples],
  (examples = []) => examples.map(({ file, text }) => ({ file, document: parseGraph(text, file) })),
);
