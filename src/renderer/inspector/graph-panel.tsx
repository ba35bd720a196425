import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Glance } from '../../host/protocol.ts';
import { formatMeasurement } from '../../plot/lettering.ts';
import { DEFAULT_SEED } from '../../runtime/document/graph.ts';
import { renameResult } from '../actions/nodes.ts';
import { view } from '../actions/views.ts';
import { reveal } from '../canvas/area.ts';
import { IconButton } from '../shell/buttons.tsx';
import { OutlookIcon } from '../shell/outlook-icon.tsx';
import { analysis } from '../state/analysis.ts';
import { change } from '../state/history.ts';
import { useEditor } from '../state/store.ts';
import { readNumber, written } from './literals.ts';
import { TextField, type SetValue } from './text-field.tsx';

function readSeed(text: string): number {
  const seed = readNumber(text);
  if (!Number.isSafeInteger(seed)) throw new Error('The seed is a whole number');
  return seed;
}

const setTitle: SetValue = (title) =>
  change((draft) => void (draft.title = written(title) || undefined));
const setSeed: SetValue = (seed, gesture) =>
  change((draft) => void (draft.seed = seed as number | undefined), gesture);

export function GraphPanel(): ReactNode {
  const title = useEditor((state) => state.document.title);
  const seed = useEditor((state) => state.document.seed);
  return (
    <>
      <header>
        <h2>{title ?? 'Graph'}</h2>
        <p>Select a node to edit it and to see its result.</p>
      </header>
      <Results />
      <section>
        <h3>Graph</h3>
        <div className="field">
          <span className="name">title</span>
          <TextField label="Title" value={title} set={setTitle} />
        </div>
        <div className="field">
          <span className="name">seed</span>
          <TextField
            label="Seed"
            value={seed}
            set={setSeed}
            read={readSeed}
            fallback={DEFAULT_SEED}
            limits={{ integer: true }}
          />
          <p className="hint">
            The same seed gives the same numbers, here and on the command line.
          </p>
        </div>
      </section>
    </>
  );
}

function Results(): ReactNode {
  const names = Object.keys(useEditor((state) => state.document.outputs) ?? {});
  const { outputs, nodes, problems } = useEditor(analysis);
  const reports = useEditor((state) => state.reports);
  const glanceAt = (name: string): Glance | undefined => {
    const socket = outputs.get(name);
    return socket && reports.get(socket.node)?.glances[socket.port];
  };
  const valueOf = (name: string): string | undefined => {
    const [value, error, socket] = [glanceAt(name), glanceAt(`${name}_error`), outputs.get(name)];
    if (!socket || value?.number === undefined || error?.number === undefined) return value?.text;
    return `${formatMeasurement(value.number, error.number)} ${nodes.get(socket.node)?.units[socket.port] ?? ''}`;
  };
  const isErrorOfAnother = (name: string): boolean =>
    name.endsWith('_error') && outputs.has(name) && outputs.has(name.replace(/_error$/, ''));
  const show = (name: string): void => {
    const socket = outputs.get(name);
    if (!socket) return;
    view(socket);
    reveal(socket.node);
  };
  return (
    <section>
      <h3>Results</h3>
      {names.length === 0 && (
        <p className="help">
          Star a node’s output to list it here. The command line prints the same list.
        </p>
      )}
      {names
        .filter((name) => !isErrorOfAnother(name))
        .map((name, index) => (
          <div key={index} className="result" data-result={name}>
            <TextField
              label={`Name of ${name}`}
              value={name}
              set={(to) => renameResult(name, written(to).trim())}
            />
            <button
              className={`value ${reports.get(outputs.get(name)?.node ?? '')?.state}`}
              title={valueOf(name)}
              onClick={() => show(name)}
            >
              {valueOf(name) ?? '–'}
            </button>
            <IconButton icon={X} label={`Withdraw ${name}`} onClick={() => renameResult(name)} />
          </div>
        ))}
      <div className="remarks">
        {problems
          .filter(({ node }) => node === undefined)
          .map(({ message }) => (
            <p key={message} className="error">
              <OutlookIcon outlook="error" />
              {message}
            </p>
          ))}
      </div>
    </section>
  );
}
