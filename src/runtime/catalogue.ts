import { z } from 'zod';
import { InputError } from '../numerics/errors.ts';
import type { NodeDescription, PortDescriptions } from './document/description.ts';
import type { NodeDefinition, Ports, Values } from './node.ts';

export interface NodeType extends NodeDefinition {
  readonly family: string;
}

/** The node types that graphs may use. Names and aliases are found in any letter case. */
export class Catalogue {
  private readonly byName = new Map<string, NodeType>();

  constructor(readonly types: readonly NodeType[]) {
    for (const type of types) {
      for (const name of [type.type, ...(type.aliases ?? [])]) {
        if ((this.find(name) ?? type) !== type) {
          throw new InputError(`two node types are named ${name}`);
        }
        this.byName.set(name.toUpperCase(), type);
      }
    }
  }

  find(name: string): NodeType | undefined {
    return this.byName.get(name.toUpperCase());
  }
}

/** A node's ports, with those that follow from its literal inputs. */
export function portsOf(type: NodeDefinition, literals: Values): { inputs: Ports; outputs: Ports } {
  return {
    inputs: withExtra(type.inputs, type.extraInputs?.(literals)),
    outputs: withExtra(type.outputs, type.extraOutputs?.(literals)),
  };
}

function withExtra(fixed: Ports, extra: Ports | undefined): Ports {
  return extra ? { ...fixed, ...extra, ...fixed } : fixed;
}

/** The node as plain data. Give the `ports` of one node of a graph to describe just that one. */
export function describeNode(
  type: NodeType,
  ports: { inputs: Ports; outputs: Ports } = type,
): NodeDescription {
  return {
    type: type.type,
    family: type.family,
    aliases: type.aliases ?? [],
    summary: type.summary,
    help: type.help,
    inputs: describePorts(ports.inputs),
    outputs: describePorts(ports.outputs),
    loop: (type.opens && 'opens') ?? (type.closes && 'closes'),
    writes: type.writes,
  };
}

function describePorts(ports: Ports): PortDescriptions {
  const entries = Object.entries(ports).map(([name, { validator, ...port }]) => {
    const schema = validator && z.toJSONSchema(validator, { io: 'input', unrepresentable: 'any' });
    // The round trip through JSON drops the port's function and its unset options.
    return [name, JSON.parse(JSON.stringify({ ...port, schema }))];
  });
  return Object.fromEntries(entries);
}
