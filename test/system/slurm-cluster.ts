import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { vi } from 'vitest';

export const MAX_ARRAY_SIZE = 3;

/** A real Slurm of one node, on the loopback address, without an accounting database. Needs root. */
export async function startSlurm() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slurm-'));
  fs.chmodSync(folder, 0o755);
  const at = (name: string) => path.join(folder, name);
  const host = os.hostname().split('.')[0];
  const env = { SLURM_CONF: at('slurm.conf') };
  const options = { env: { ...process.env, ...env } };
  const ask = (program: string, ...args: string[]) =>
    execFileSync(program, args, { ...options, encoding: 'utf8' }).trim();
  const launch = (program: string, ...args: string[]) =>
    execFileSync(program, args, { ...options, stdio: 'ignore' });

  // The daemons bind to the address of the host's name.
  const address = ask('getent', 'hosts', host);
  if (!/^(127\.|::1\s)/.test(address))
    throw new Error(`${host} is not a loopback address: ${address}`);

  const settings = [
    'ClusterName=test',
    `SlurmctldHost=${host}(127.0.0.1)`,
    'CommunicationParameters=NoCtldInAddrAny,NoInAddrAny',
    `AuthInfo=socket=${at('munge.sock')}`,
    `StateSaveLocation=${at('state')}`,
    `SlurmdSpoolDir=${at('spool')}`,
    `SlurmctldPidFile=${at('slurmctld.pid')}`,
    `SlurmdPidFile=${at('slurmd.pid')}`,
    'ProctrackType=proctrack/linuxproc',
    'SelectType=select/cons_tres',
    'SelectTypeParameters=CR_CPU',
    'SchedulerParameters=batch_sched_delay=0,sched_interval=1',
    `MaxArraySize=${MAX_ARRAY_SIZE}`,
    `NodeName=${host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000`,
    'PartitionName=main Nodes=ALL Default=YES',
  ];
  fs.writeFileSync(env.SLURM_CONF, `${settings.join('\n')}\n`);
  for (const name of ['state', 'spool']) fs.mkdirSync(at(name));

  launch('mungekey', '-c', '-k', at('munged.key'));
  const mungeFiles = ['key', 'pid', 'log', 'seed'].flatMap((kind) => [
    `--${kind}-file`,
    at(`munged.${kind}`),
  ]);
  launch('munged', '-S', at('munge.sock'), ...mungeFiles);
  launch('slurmctld', '-L', at('slurmctld.log'));
  launch('slurmd', '-L', at('slurmd.log'));
  await vi.waitUntil(() => ask('sinfo', '-h', '-o', '%T') === 'idle', {
    timeout: 60_000,
    interval: 300,
  });

  async function stop() {
    ask('scancel', '--partition=main');
    for (const daemon of ['slurmd', 'slurmctld', 'munged']) {
      process.kill(Number(fs.readFileSync(at(`${daemon}.pid`), 'utf8')));
      await vi.waitUntil(() => !fs.existsSync(at(`${daemon}.pid`)), { timeout: 30_000 });
    }
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
  return { env, ask, stop };
}
