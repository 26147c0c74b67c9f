import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { delimiter, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { freePort } from '../../packages/cli/src/cluster/local-redis.ts';
import { BIN, ROOT, startProcess } from '../support/centrecut.ts';
import { eventually, TestCluster } from './test-cluster.ts';

/** Runs the command, with one thread for a worker. A worker leaves its id in `pids`, and dies while `no-workers` exists. */
const wrapper = (folder) => `#!/bin/sh
if [ "$1" = worker ]; then
  [ ! -e "${folder}/no-workers" ] || exit 1
  echo $$ >>"${folder}/pids"
  export HOLD="${folder}/hold" NODE_OPTIONS='--require "${join(ROOT, 'test/support/thread-faults.cjs')}"'
  set -- "$@" --threads 1
fi
exec "${process.execPath}" "${BIN}" "$@"
`;

async function configuration(folder) {
  const node = async (name) => `NodeName=${name} NodeHostname=localhost NodeAddr=127.0.0.1 Port=${await freePort()}`;
  return `ClusterName=test
SlurmctldHost=${hostname().split('.')[0]}(127.0.0.1)
SlurmctldPort=${await freePort()}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=${userInfo().username}
SlurmdUser=${userInfo().username}
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool-%n
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd-%n.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MessageTimeout=60
ReturnToService=2
${await node('n1')}
${await node('n2')}
PartitionName=all Nodes=n1,n2 Default=YES State=UP
`;
}

/** A real Slurm of two nodes on loopback, with its own key, ports and folders. It ends with the current test. */
export async function startSlurm() {
  const cluster = new TestCluster();
  const { folder } = cluster;
  for (const name of ['bin', 'state', 'spool-n1', 'spool-n2']) mkdirSync(join(folder, name));
  writeFileSync(join(folder, 'bin/centrecut'), wrapper(folder), { mode: 0o755 });
  writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
  writeFileSync(join(folder, 'slurm.conf'), await configuration(folder));
  const env = {
    SLURM_CONF: join(folder, 'slurm.conf'),
    PATH: join(folder, 'bin') + delimiter + process.env.PATH,
    CENTRECUT_BIND: '127.0.0.1',
  };
  const start = (file, args, more = {}) => cluster.track(startProcess(file, args, folder, { ...env, ...more }));
  const ask = async (file, ...args) => (await start(file, args).ended).stdout.trim();

  const own = ['socket', 'key', 'pid', 'seed'].map(
    (kind) => `--${kind === 'socket' ? kind : `${kind}-file`}=${folder}/munge.${kind}`,
  );
  // It would otherwise want its folder open to every user.
  start('munged', ['--foreground', '--force', ...own]);
  await eventually(() => existsSync(join(folder, 'munge.socket')));
  start('slurmctld', ['-D']);
  for (const name of ['n1', 'n2']) start('slurmd', ['-D', '-N', name]);
  await eventually(async () => (await ask('sinfo', '-h', '-t', 'idle', '-o', '%D')) === '2');
  onTestFinished(async () => {
    await ask('scancel', '--partition', 'all');
    await eventually(async () => (await ask('squeue', '-h')) === '');
  });

  const read = (file) => (existsSync(join(folder, file)) ? readFileSync(join(folder, file), 'utf8') : '');
  const sbatch = async (args, { time = '20', ...variables } = {}) => {
    const flags = ['--parsable', '--time', time, join(ROOT, 'deploy/slurm.sbatch'), ...args];
    const queued = await start('sbatch', flags, { CENTRECUT_PORT: String(await freePort()), ...variables }).ended;
    if (queued.status !== 0) throw new Error(queued.stderr);
    const id = queued.stdout.trim();
    const ended = async () => {
      const over = async () =>
        /JobState=(COMPLETED|FAILED|TIMEOUT|CANCELLED)[^]*?\sExitCode=(\d+)/.exec(
          await ask('scontrol', 'show', 'job', id),
        );
      const [, state, status] = await eventually(over, { seconds: 400, pauseMs: 1000 });
      return { state, status: Number(status), output: read(`slurm-${id}.out`) };
    };
    return { id, ended };
  };
  return { cluster, ask, read, sbatch };
}
