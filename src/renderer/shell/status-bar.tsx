import type { ReactNode } from 'react';
import { select } from '../actions/arrange.ts';
import { reveal, viewport, zoom } from '../canvas/area.ts';
import { cards } from '../state/cards.ts';
import { counted, outlookOf, type Outlook } from '../state/outlook.ts';
import { current, useEditor, usePart } from '../state/store.ts';
import { OutlookIcon } from './outlook-icon.tsx';

const TALLIES: readonly (readonly [Outlook, string])[] = [
  ['error', 'failed'],
  ['incomplete', 'incomplete'],
  ['warning', 'with warnings'],
  ['held', 'to write on Run'],
  ['stale', 'stale'],
  ['running', 'running'],
];

/** Goes to the next of these nodes at each click. */
function visit(ids: string[]): void {
  const next = ids[(ids.indexOf(current().selection.nodes[0]) + 1) % ids.length];
  select({ nodes: [next], notes: [] });
  reveal(next);
}

export function StatusBar(): ReactNode {
  const all = [...useEditor(cards).values()];
  const reports = useEditor((state) => state.reports);
  return (
    <footer className="status-bar">
      <span>{counted(all.length, 'node')}</span>
      {TALLIES.map(([outlook, words]) => {
        const found = all.filter((card) => outlookOf(card, reports.get(card.id)) === outlook);
        if (found.length === 0) return undefined;
        return (
          <button key={outlook} onClick={() => visit(found.map(({ id }) => id))}>
            <OutlookIcon outlook={outlook} />
            {found.length} {words}
          </button>
        );
      })}
      <span className="hints">
        Double-click adds a node · Shift-drag selects · <kbd>?</kbd> lists the keys
      </span>
      <Zoom />
    </footer>
  );
}

function Zoom(): ReactNode {
  return <span className="zoom">{usePart(viewport, () => Math.round(100 * zoom()))} %</span>;
}
