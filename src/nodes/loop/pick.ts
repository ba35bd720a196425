import { defineLoopEnd } from '../../runtime/loop/define.ts';
import { port } from '../ports.ts';

export const pick = defineLoopEnd({
  type: 'PICK',
  summary: "Closes a loop, and gives one iteration's value, such as one event to plot.",
  help: 'Only that iteration is computed. It draws the same random numbers as in the whole loop.',
  inputs: { value: port.any(), iteration: port.number({ default: 1, min: 1, integer: true }) },
  outputs: { value: port.any({ unitLike: ['value'] }) },
  only: ({ iteration }) => iteration - 1,
  part: (value) => value,
  merge: ([value]) => value,
  run: (_, value) => ({ value }),
});
