import type { Agenda } from './agenda.ts';
import type { Board } from './board.ts';
import type { Values } from './node.ts';
import { NodeFailure } from './state.ts';
import { Step, type Setting } from './step.ts';
import { slotsOf } from './work/job.ts';

/**
 * Passes a running loop's results so far through the quick nodes downstream, so that histograms
 * fill as it runs. Nothing of it is cached, and a node that fails on too little data shows nothing.
 */
export function preview(
  partials: Map<string, Values>,
  agenda: Agenda,
  setting: Setting,
  board: Board,
): void {
  const outputsOf = (node: string): Values | undefined =>
    partials.get(node) ?? board.doneOf(node)?.outputs;

  for (const [node] of agenda.tasks) {
    const needs = agenda.loops.needsOf(node).map((source) => source.node);
    if (node.problems.length > 0 || node.shape?.loop) continue;
    if (!needs.some((source) => partials.has(source)) || !needs.every(outputsOf)) continue;
    const type = setting.catalogue.get(node.written.type);
    if (type.writes || type.costly) continue;
    try {
      const slots = slotsOf(agenda.surroundings([node], outputsOf));
      const step = new Step(agenda.planOf(node), setting, slots, () => undefined);
      const inputs = step.read();
      if (step.countParts(inputs) > 1) continue;
      const partial = step.run(inputs);
      partials.set(node.id, partial);
      board.set(node.id, { status: 'running', partial });
    } catch (error) {
      if (!(error instanceof NodeFailure)) throw error;
    }
  }
}
