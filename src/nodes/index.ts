import type { NodeType } from '../runtime/catalogue.ts';
import { nodesIn } from '../runtime/node.ts';

const modules = import.meta.glob<object>(['./*/*.ts', '!./views/*'], { eager: true });

/** Every node that a file in a family's folder exports. */
export const builtInNodes: readonly NodeType[] = Object.entries(modules).flatMap(([file, module]) =>
  nodesIn(module).map((node) => ({ ...node, family: file.split('/')[1] })),
);
