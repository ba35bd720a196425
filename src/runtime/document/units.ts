import { factsOf, type NodeFacts, type Nodes } from './facts.ts';
import { addressOf } from './graph.ts';

/** Gives a node's outputs their units, once its sources have theirs, and warns of a mismatch. */
export function findUnits(node: NodeFacts, nodes: Nodes): void {
  if (!node.shape) return;
  const { inputs, outputs } = node.shape;
  const wired = wiredUnits(node, nodes);

  for (const [port, unit] of Object.entries(wired)) {
    const wanted = inputs[port].unit;
    if (wanted && spelling(wanted) !== spelling(unit)) {
      const source = addressOf(node.wires[port]);
      node.warnings.push(
        `input "${port}" is in ${wanted}, but ${source} is in ${unit}; nothing is converted`,
      );
    }
  }

  const unitAt = (input: string): string | undefined => {
    if (inputs[input]?.type !== 'text') return wired[input];
    const text = node.literals[input] ?? inputs[input].default;
    return typeof text === 'string' ? text : undefined;
  };
  for (const port in outputs) {
    const unit = outputs[port].unit ?? outputs[port].unitLike?.map(unitAt).find(Boolean);
    if (unit) node.units[port] = unit;
  }
}

/** The units that arrive at a node's inputs, where they are known. */
export function wiredUnits(node: NodeFacts, nodes: Nodes): Record<string, string> {
  const units: Record<string, string> = {};
  for (const [port, source] of Object.entries(node.wires)) {
    const known = factsOf(nodes, source.node).units;
    if (Object.hasOwn(known, source.port)) units[port] = known[source.port];
  }
  return units;
}

/** Keyboards have three ways to write micro. */
function spelling(unit: string): string {
  return unit.replace(/[µμ]/g, 'u').replace(/\s/g, '');
}
