import { test } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { runExample } from '../support/run-graph.ts';
import { runNode } from '../support/run-node.ts';
import { tubeChamber } from '../support/tube.ts';

test('electrons bring 2 % of the charge, and with the ions it is that of one ion from the wire', async () => {
  const { outputs } = await runExample('single-electron-pulse');
  expectClose(outputs.electron_share, 0.02, { abs: 0.003 });
  const ion = { chamber: tubeChamber(), x: 0.002501, y: 0, particle: 'ion' };
  const { q } = runNode('INDUCED_CHARGE', { ...ion, tmax: 0.2005 - outputs.arrival });
  expectClose(outputs.electron_share + outputs.ion_share, -q, { rel: 0.03 });
}, 60_000);
