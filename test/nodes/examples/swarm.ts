import { expect } from 'vitest';
import { expectClose } from '../../support/expect-close.ts';
import { HX, modelGas, REID, TD } from '../../support/model-gases.ts';
import { runNode } from '../../support/run-node.ts';
import { scratchFile } from '../../support/scratch.ts';

export const examples = {
  GAS_MIXTURE: () => {
    const { velocity } = runNode('GAS_MIXTURE', { components: { Ar: 70, CO2: 30 }, fields: 1000 });
    expectClose(velocity, 2.94, { rel: 0.01 });
  },
  GAS_MONTE_CARLO: () => {
    const inputs = { ...modelGas(REID), fields: 12 * TD, b: 200 * HX, collisions: 2e5 };
    expectClose(runNode('GAS_MONTE_CARLO', inputs).lorentz_angle, 58.6, { abs: 1 });
  },
  LXCAT_FILE: () => {
    const first = runNode('LXCAT_FILE', { path: scratchFile('x.txt', REID) });
    const path = scratchFile('neon.txt', REID.replace(/^X/gm, 'neon'));
    expect(runNode('LXCAT_FILE', { path, cross_sections: first.cross_sections }).gases).toBe(
      'X, Ne',
    );
  },
};
