import { factsOf, type NodeFacts, type Nodes } from './document/facts.ts';
import type { Socket } from './document/graph.ts';
import { wiredUnits } from './document/units.ts';
import type { Values } from './node.ts';

/** All that it takes to run one node, as plain data that can go to a worker. */
export interface NodePlan {
  readonly id: string;
  readonly type: string;
  readonly literals: Values;
  readonly wires: Readonly<Record<string, Socket>>;
  readonly scope: readonly string[];
  /** The outputs that something uses. */
  readonly wanted: readonly string[];
  /** The units that arrive at its inputs. */
  readonly units: Readonly<Record<string, string>>;
}

export function planNode(node: NodeFacts, nodes: Nodes, wanted: Iterable<string>): NodePlan {
  return {
    id: node.id,
    type: node.shape?.type ?? node.written.type,
    literals: node.literals,
    wires: node.wires,
    scope: node.scope,
    wanted: [...new Set(wanted)].sort(),
    units: wiredUnits(node, nodes),
  };
}

export function allOutputs(nodes: Nodes, id: string): string[] {
  return Object.keys(factsOf(nodes, id).shape?.outputs ?? {});
}

/** The ports among `sockets`, by node. */
export function portsByNode(sockets: Iterable<Socket>): Map<string, Set<string>> {
  const ports = new Map<string, Set<string>>();
  for (const { node, port } of sockets)
    ports.set(node, (ports.get(node) ?? new Set<string>()).add(port));
  return ports;
}
