import { messageOf, placed } from '../numerics/errors.ts';
import { portsOf } from './catalogue.ts';
import type { Analysis } from './document/analysis.ts';
import { portNamed } from './document/description.ts';
import { sourcesOf, type NodeFacts, type Problem } from './document/facts.ts';
import { SchemaError } from './document/validation.ts';
import { allOutputs, planNode } from './plan.ts';
import { NodeFailure, type Remark } from './state.ts';
import { Slots, Step, type Setting } from './step.ts';

/** The literals that their ports refuse. Files are left unread unless `readFiles` is set. */
export function checkLiterals(
  { nodes }: Analysis,
  setting: Setting,
  readFiles: boolean,
): Problem[] {
  const problems: Problem[] = [];
  for (const node of nodes.values()) {
    if (!node.shape) continue;
    const { inputs } = portsOf(setting.catalogue.get(node.shape.type), node.literals);
    for (const [port, literal] of Object.entries(node.literals)) {
      if (inputs[port].type === 'file' && typeof literal === 'string' && !readFiles) continue;
      try {
        inputs[port].read(literal, setting.files);
      } catch (error) {
        const inside = error instanceof SchemaError ? error.path : [];
        const message = messageOf(placed(error, { port }));
        problems.push({ node: node.id, port, message, path: [...pathTo(node, port), ...inside] });
      }
    }
  }
  return problems;
}

/** Runs the nodes that only read and validate, such as a cell's, in a graph without other faults. */
export function checkDeclarations(
  { nodes }: Analysis,
  setting: Setting,
): { problems: Problem[]; warnings: Remark[] } {
  const problems: Problem[] = [];
  const warnings: Remark[] = [];
  const slots = new Slots();
  const declared = new Set<string>();
  for (const node of nodes.values()) {
    if (!setting.catalogue.get(node.written.type).runsInCheck) continue;
    if (!sourcesOf(node).every((source) => declared.has(source))) continue;
    try {
      const plan = planNode(node, nodes, allOutputs(nodes, node.id));
      const step = new Step(plan, setting, slots, (message) =>
        warnings.push({ node: node.id, message }),
      );
      slots.of(node.id).outputs = step.run(step.read());
      declared.add(node.id);
    } catch (error) {
      if (!(error instanceof NodeFailure)) throw error;
      problems.push({ ...error.remark, path: pathTo(node, error.remark.port) });
    }
  }
  return { problems, warnings };
}

/** Where a node, or one of its inputs, stands in the file, even if it is under an alias. */
export function pathTo({ id, written, shape }: NodeFacts, port?: string): Problem['path'] {
  const names = Object.keys(written.inputs ?? {});
  const name = names.find(
    (given) => port !== undefined && portNamed(shape?.inputs ?? {}, given) === port,
  );
  return name === undefined ? ['nodes', id] : ['nodes', id, 'inputs', name];
}
