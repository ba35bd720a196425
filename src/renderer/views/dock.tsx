import type { ReactNode } from 'react';
import { addressOf } from '../../runtime/document/graph.ts';
import { shownViews } from '../actions/views.ts';
import { Splitter } from '../shell/splitter.tsx';
import { useEditor } from '../state/store.ts';
import { ViewPane } from './view-pane.tsx';

export function Dock(): ReactNode {
  const views = useEditor(shownViews);
  return (
    <section className="dock" aria-label="Views">
      <Splitter sets="height" />
      <div className="panes">
        {views.map((choice) => (
          <ViewPane key={addressOf(choice)} {...choice} />
        ))}
        {views.length === 0 && (
          <p className="placeholder">
            Select a node to see its result here. Pin views to keep them side by side.
          </p>
        )}
      </div>
    </section>
  );
}
