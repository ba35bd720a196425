import { Star } from 'lucide-react';
import type { ReactNode } from 'react';
import { portNamed, type NodeDescription } from '../../runtime/document/description.ts';
import { addressOf, type GraphNode } from '../../runtime/document/graph.ts';
import { publish, renameNode, renameResult } from '../actions/nodes.ts';
import { view } from '../actions/views.ts';
import { tint } from '../colours.ts';
import { IconButton } from '../shell/buttons.tsx';
import { OutlookIcon } from '../shell/outlook-icon.tsx';
import { analysis, descriptions } from '../state/analysis.ts';
import { cards } from '../state/cards.ts';
import { change } from '../state/history.ts';
import { describeOutlook, outlookOf } from '../state/outlook.ts';
import { useEditor } from '../state/store.ts';
import { InputField } from './input-field.tsx';
import { Iterations } from './iterations.tsx';
import { written } from './literals.ts';
import { TextField } from './text-field.tsx';

const UNKNOWN = 'This type is not known here. The node is kept, and saved as it is.';

export function NodePanel({ id }: { readonly id: string }): ReactNode {
  const node = useEditor((state) => state.document.nodes[id]);
  const description = useEditor((state) => descriptions(state).get(id));
  const setLabel = (label: unknown): void =>
    change((draft) => void (draft.nodes[id].label = written(label) || undefined));
  return (
    <>
      <header>
        <h2>{node.type}</h2>
        <span className="tag tinted" style={tint(description?.family)}>
          {description?.family ?? 'unknown'}
        </span>
        <p>{description?.summary ?? UNKNOWN}</p>
        <Remarks id={id} />
      </header>
      <Iterations id={id} />
      <Inputs id={id} node={node} ports={description?.inputs ?? {}} />
      {description && <Outputs id={id} ports={description.outputs} />}
      <section>
        <h3>Node</h3>
        <div className="field">
          <span className="name">name</span>
          <TextField
            label="Node name"
            value={id}
            set={(name) => renameNode(id, written(name).trim())}
          />
        </div>
        <div className="field">
          <span className="name">label</span>
          <TextField label="Node label" value={node.label} set={setLabel} />
        </div>
        {description?.help && <p className="help">{description.help}</p>}
      </section>
    </>
  );
}

function Remarks({ id }: { readonly id: string }): ReactNode {
  const card = useEditor((state) => cards(state).get(id));
  const report = useEditor((state) => state.reports.get(id));
  if (!card) return undefined;
  const outlook = outlookOf(card, report);
  return (
    <div className="remarks">
      <p className={outlook === 'error' ? 'error' : undefined}>
        <OutlookIcon outlook={outlook === 'warning' ? 'done' : outlook} />
        {outlook === 'error' ? report?.error : describeOutlook(card, report)}
      </p>
      {report?.warnings.map((warning) => (
        <p key={warning} className="warning">
          <OutlookIcon outlook="warning" />
          {warning}
        </p>
      ))}
    </div>
  );
}

interface PortsProps {
  readonly id: string;
  readonly ports: NodeDescription['inputs'];
}

function Inputs({ id, node, ports }: PortsProps & { readonly node: GraphNode }): ReactNode {
  const given = new Map(
    Object.entries(node.inputs ?? {}).map(([name, input]) => [
      portNamed(ports, name) ?? name,
      input,
    ]),
  );
  const names = [...new Set([...Object.keys(ports), ...given.keys()])];
  if (names.length === 0) return undefined;
  return (
    <section>
      <h3>Inputs</h3>
      {names.map((name) => (
        <InputField
          key={name}
          socket={{ node: id, port: name }}
          port={Object.hasOwn(ports, name) ? ports[name] : { type: 'any' }}
          input={given.get(name) ?? undefined}
        />
      ))}
    </section>
  );
}

function Outputs({ id, ports }: PortsProps): ReactNode {
  const glances = useEditor((state) => state.reports.get(id)?.glances);
  const { nodes, outputs: results } = useEditor(analysis);
  const isInLoop = nodes.get(id)?.scope.length !== 0;
  return (
    <section>
      <h3>Outputs</h3>
      {Object.entries(ports).map(([port, { type, unit, help }]) => {
        const socket = { node: id, port };
        const [result] = [...results].find(([, at]) => addressOf(at) === addressOf(socket)) ?? [];
        return (
          <div key={port} className="output">
            <button aria-label={`View ${port}`} title={help} onClick={() => view(socket)}>
              <span className="name">
                <i className="dot tinted" style={tint(type)} />
                {port}
              </span>
              <span className="value">{glances?.[port]?.text ?? unit}</span>
            </button>
            {!isInLoop && (
              <IconButton
                icon={Star}
                label={`Report ${port} as a result of the graph`}
                aria-pressed={result !== undefined}
                onClick={() => (result === undefined ? publish(socket) : renameResult(result))}
              />
            )}
          </div>
        );
      })}
    </section>
  );
}
