import { Search as SearchIcon } from 'lucide-react';
import { useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { NodeDescription } from '../../runtime/document/description.ts';
import { addressOf } from '../../runtime/document/graph.ts';
import { NODE_WIDTH } from '../../runtime/document/layout.ts';
import { addNode, setInput } from '../actions/nodes.ts';
import { closeOverlay } from '../actions/prompts.ts';
import { tint } from '../colours.ts';
import { clamp } from '../drag.ts';
import { Popup } from '../shell/popup.tsx';
import { CARD, carriesValue } from '../state/cards.ts';
import { exampleGraphs } from '../state/examples.ts';
import { current, type End, type Point } from '../state/store.ts';
import { reveal, toCanvas } from './area.ts';
import { matching } from './ranking.ts';
import { isMadeFor, join, otherSide, portAt, suitingPorts } from './wiring.ts';

interface SearchProps {
  readonly at: Point;
  /** A wire dropped on the empty canvas: only nodes that fit it are offered. */
  readonly end?: End;
}

/** Those that take the wire's very type come first, and then those that the examples use most. */
function candidates(end?: End): NodeDescription[] {
  const { catalogue = [] } = current();
  const used = exampleGraphs(current()).flatMap(({ document }) => [
    ...new Set(Object.values(document.nodes).map(({ type }) => type)),
  ]);
  const uses = ({ type }: NodeDescription): number => used.filter((name) => name === type).length;
  const popular = catalogue.toSorted((a, b) => uses(b) - uses(a) || a.type.localeCompare(b.type));
  if (!end) return popular;
  const isExact = (type: NodeDescription): boolean =>
    startsFormula(type, end) ||
    Object.values(type[otherSide(end)]).some((port) => isMadeFor(end, port));
  const fitting = popular.filter(
    (type) => startsFormula(type, end) || portFor(type, end) !== undefined,
  );
  return [...fitting.filter(isExact), ...fitting.filter((type) => !isExact(type))];
}

/** Anything fits the `iteration` of a random node, but only a loop's output is meant to. */
function portFor(type: NodeDescription, end: End): string | undefined {
  const names = suitingPorts(end, type[otherSide(end)]);
  if (end.port === 'index' && names.includes('iteration')) return 'iteration';
  return names.includes(end.port) ? end.port : names.find((name) => name !== 'iteration');
}

/** A formula has no port for a wire until it has a variable, so it starts with this one. */
const VARIABLE = 'x';

function startsFormula({ type }: NodeDescription, end: End): boolean {
  return type === 'FORMULA' && end.side === 'outputs' && !carriesValue(portAt(end));
}

function add(type: NodeDescription, { at, end }: SearchProps): void {
  closeOverlay();
  const [x, y] = toCanvas(at);
  const gesture = {};
  const corner: Point = end
    ? [end.side === 'inputs' ? x - NODE_WIDTH : x, y - CARD.header - CARD.padding - CARD.row / 2]
    : [x, y];
  const node = addNode(type, corner, gesture);
  const port = end && portFor(type, end);
  if (end && startsFormula(type, end)) {
    setInput({ node, port: 'formula' }, VARIABLE, gesture);
    setInput({ node, port: VARIABLE }, { from: addressOf(end) }, gesture);
  } else if (end && port) join(end, { node, port }, gesture);
  reveal(node);
}

export function Search({ at, end }: SearchProps): ReactNode {
  const [query, setQuery] = useState('');
  const [active, setActive] = useState(0);
  const offered = useMemo(() => candidates(end), [end]);
  const found = matching(offered, query);

  const onKey = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) setActive(clamp(active + step, 0, found.length - 1));
    else if (event.key === 'Enter' && found[active]) add(found[active], { at, end });
    else return;
    event.preventDefault();
  };

  return (
    <Popup at={at} className="search">
      <label>
        <SearchIcon />
        <input
          autoFocus
          aria-label="Search for a node"
          placeholder={end ? `Nodes that fit ${portAt(end).type}…` : 'Search by name or purpose…'}
          value={query}
          onKeyDown={onKey}
          onChange={(event) => {
            setQuery(event.target.value);
            setActive(0);
          }}
        />
      </label>
      <ul role="listbox">
        {found.map((type, index) => (
          <li
            key={type.type}
            role="option"
            aria-selected={index === active}
            ref={index === active ? keepInView : undefined}
            onPointerMove={() => setActive(index)}
            onClick={() => add(type, { at, end })}
          >
            <b>{type.type}</b>
            <span className="tag tinted" style={tint(type.family)}>
              {type.family}
            </span>
            <p>{type.summary}</p>
          </li>
        ))}
        {found.length === 0 && <p className="empty">No node matches.</p>}
      </ul>
    </Popup>
  );
}

function keepInView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}
