import { factsOf, type NodeFacts, type Nodes } from '../document/facts.ts';
import type { Socket } from '../document/graph.ts';
import { CLOSING_INPUTS } from '../document/scope.ts';
import { allOutputs, planNode, portsByNode, type NodePlan } from '../plan.ts';

export interface CloserPlan {
  /** Its wires leave out those from the loop. */
  readonly node: NodePlan;
  /** What it takes from each iteration. */
  readonly value: Socket;
}

/** One run through a loop, for some of the nodes that close it. */
export interface LoopPlan {
  readonly opener: NodePlan;
  readonly body: readonly (NodePlan | LoopPlan)[];
  readonly closers: readonly CloserPlan[];
  /** What it takes from outside: all that does not depend on the iteration. */
  readonly needs: readonly Socket[];
}

/** Finds what lies between the two ends of loops. */
export class LoopPlanner {
  private readonly stages = new Map<string, number>();
  private readonly positions = new Map<string, number>();
  private readonly alone = new Map<string, LoopPlan>();

  constructor(
    private readonly nodes: Nodes,
    /** Whether a closing node takes one iteration only, and so shares no run with others. */
    private readonly takesOne: (closer: NodeFacts) => boolean,
  ) {
    for (const node of nodes.values()) {
      this.positions.set(node.id, this.positions.size);
      if (node.closes !== undefined) this.alone.set(node.id, this.plan([node]));
      const before = this.needsOf(node).map((source) => this.stageOf(source.node));
      this.stages.set(node.id, Math.max(0, ...before) + (node.closes === undefined ? 0 : 1));
    }
  }

  /** The outputs that must be there before a node can run. */
  needsOf(node: NodeFacts): readonly Socket[] {
    return this.alone.get(node.id)?.needs ?? Object.values(node.wires);
  }

  planOf(closer: NodeFacts): LoopPlan {
    return this.alone.get(closer.id) ?? this.plan([closer]);
  }

  /**
   * Sorts nodes into tasks, each after those that it needs. A task is one node, or the closers
   * that can share one run of their loop because they have equally many runs before them.
   */
  tasks(nodes: Iterable<NodeFacts>): NodeFacts[][] {
    const rank = (node: NodeFacts): number =>
      this.stageOf(node.id) * this.nodes.size + (this.positions.get(node.id) ?? 0);
    const tasks = new Map<unknown, NodeFacts[]>();
    for (const node of [...nodes].sort((a, b) => rank(a) - rank(b))) {
      const shares = node.closes !== undefined && !this.takesOne(node);
      const key = shares ? JSON.stringify([node.closes, node.scope, this.stageOf(node.id)]) : node;
      tasks.set(key, [...(tasks.get(key) ?? []), node]);
    }
    return [...tasks.values()];
  }

  plan(closers: readonly NodeFacts[]): LoopPlan {
    const opener = factsOf(this.nodes, closers[0].closes ?? '');
    const inside = new Set([opener]);
    const sockets = [opener, ...closers].flatMap((node) => Object.values(node.wires));
    const needs: Socket[] = [];
    // The list grows while it is walked.
    for (const socket of sockets) {
      const source = factsOf(this.nodes, socket.node);
      if (!source.scope.includes(opener.id)) needs.push(socket);
      else if (!inside.has(source)) {
        inside.add(source);
        sockets.push(...this.needsOf(source));
      }
    }
    inside.delete(opener);

    const wanted = portsByNode(sockets);
    const planInside = (node: NodeFacts): NodePlan =>
      planNode(node, this.nodes, wanted.get(node.id) ?? []);
    return {
      opener: planInside(opener),
      body: this.tasks(inside).map((task) =>
        task[0].closes === undefined ? planInside(task[0]) : this.plan(task),
      ),
      closers: closers.map((closer) => this.planCloser(closer)),
      needs,
    };
  }

  private planCloser(closer: NodeFacts): CloserPlan {
    const node = planNode(closer, this.nodes, allOutputs(this.nodes, closer.id));
    const wires = Object.entries(node.wires).filter(([port]) => !CLOSING_INPUTS.includes(port));
    return { node: { ...node, wires: Object.fromEntries(wires) }, value: node.wires.value };
  }

  private stageOf(id: string): number {
    return this.stages.get(id) ?? 0;
  }
}

export function isLoop(plan: NodePlan | LoopPlan): plan is LoopPlan {
  return 'opener' in plan;
}

/** Every node of a loop, and of the loops inside it. */
export function membersOf({ opener, body, closers }: LoopPlan): NodePlan[] {
  const inside = body.flatMap((step) => (isLoop(step) ? membersOf(step) : step));
  return [opener, ...inside, ...closers.map(({ node }) => node)];
}
