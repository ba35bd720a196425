import { parseGraph } from '../../runtime/document/parse.ts';
import { derived } from './store.ts';

export const exampleGraphs = derived(
  (state) => [state.library?.examples],
  (examples = []) => examples.map(({ name, text }) => ({ name, document: parseGraph(text, name) })),
);
