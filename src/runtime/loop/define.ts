import type { InputsOf, NodeDefinition, NodeSpec, OutputsOf, Ports } from '../node.ts';
import { basicPorts } from '../port.ts';

type Declaration<Inputs extends Ports, Outputs extends Ports> = Pick<
  NodeSpec<Inputs, Outputs, never>,
  'type' | 'summary' | 'help' | 'inputs' | 'outputs'
>;

interface StartSpec<Inputs extends Ports, Outputs extends Ports> extends Declaration<
  Inputs,
  Outputs
> {
  readonly innermost?: boolean;
  count(inputs: InputsOf<Inputs>): number;
  at(inputs: InputsOf<Inputs>, iteration: number): OutputsOf<Outputs>;
}

/** The input `value` is seen by `part` alone, unchecked, once an iteration. */
interface EndSpec<Inputs extends Ports, Outputs extends Ports, Part> extends Declaration<
  Inputs,
  Outputs
> {
  only?(inputs: Omit<InputsOf<Inputs>, 'value'>): number;
  part(value: unknown): Part;
  merge(parts: Part[]): Part;
  run(inputs: Omit<InputsOf<Inputs>, 'value'>, whole: Part): OutputsOf<Outputs>;
}

export function defineLoopStart<Inputs extends Ports, Outputs extends Ports>(
  spec: StartSpec<Inputs, Outputs>,
): NodeDefinition {
  const { innermost, count, at, ...declaration } = spec as unknown as StartSpec<Ports, Ports>;
  return { ...declaration, opens: { innermost, count, at }, run: (inputs) => at(inputs, 0) };
}

const loop = basicPorts.any({
  optional: true,
  help: 'The index of the loop to close, if that is not the innermost.',
});

export function defineLoopEnd<Inputs extends Ports, Outputs extends Ports, Part>(
  spec: EndSpec<Inputs, Outputs, Part>,
): NodeDefinition {
  const { only, part, merge, run, ...declaration } = spec as unknown as EndSpec<
    Ports,
    Ports,
    unknown
  >;
  return {
    ...declaration,
    inputs: { ...declaration.inputs, loop },
    closes: { only, part, merge },
    run: (inputs, _, [whole]) => run(inputs, whole),
  };
}
