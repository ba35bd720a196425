import { within } from '../../src/numerics/errors.ts';
import { streamsOf } from '../../src/numerics/random.ts';
import { builtInNodes } from '../../src/nodes/index.ts';
import { Catalogue, portsOf } from '../../src/runtime/catalogue.ts';
import { isRequired, portNamed } from '../../src/runtime/document/description.ts';
import { Files, packageRoot } from '../../src/runtime/files.ts';

export const catalogue = new Catalogue(builtInNodes);

/** The types that `runNode` has run, for the test that every one is. */
export const typesRun = new Set<string>();

// Tests read outputs of every kind, without narrowing each.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Outputs = Record<string, any>;

/**
 * Runs one node through its real ports. Inputs are literals or other nodes' outputs; paths are
 * relative to the repository. Outputs stand under their aliases too, beside `warnings`.
 */
export function runNode(name: string, given: Outputs = {}, { seed = 1 } = {}): Outputs {
  const type = catalogue.find(name);
  if (!type) throw new Error(`no node type ${name}`);
  typesRun.add(type.type);
  const ports = portsOf(type, given);
  const files = new Files(packageRoot());

  const named = new Map();
  for (const [key, value] of Object.entries(given)) {
    const own = portNamed(ports.inputs, key);
    if (own === undefined) throw new Error(`${name} has no input ${key}`);
    named.set(own, value);
  }
  const inputs = {};
  for (const [key, port] of Object.entries(ports.inputs)) {
    const value = named.get(key) ?? port.default;
    if (value !== undefined) inputs[key] = within({ port: key }, () => port.read(value, files));
    else if (isRequired(port)) throw new Error(`${name} needs the input ${key}`);
  }

  const warnings = [];
  const streams = streamsOf(`${seed}:${name}`);
  const context = {
    warn: (message) => warnings.push(message),
    random: (element = 0) => streams(element),
    wants: () => true,
    unitOf: () => undefined,
    extra: Object.fromEntries(
      Object.entries(inputs).filter(([key]) => !Object.hasOwn(type.inputs, key)),
    ),
    cached: () => [],
    upstreamSeconds: () => 0,
  };
  const parts = Array.from({ length: type.parts?.count(inputs) ?? 0 }, (_, index) =>
    type.parts.run(inputs, index, context),
  );
  const outputs = { ...type.run(inputs, context, parts) };
  for (const [key, port] of Object.entries(ports.outputs)) {
    for (const alias of port.aliases ?? []) outputs[alias] ??= outputs[key];
  }
  return { ...outputs, warnings };
}
