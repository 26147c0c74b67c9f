import { Option, type Command } from 'commander';
import { parseBytes, parsePath, parseSeconds, wholeNumber } from '../flags/flag-values.ts';
import { addMachineFlags, logFormatOption, withExample, type MachineFlags } from '../flags/flags.ts';
import type { LogFormat } from '../terminal/log.ts';
import {
  addConnectionFlags,
  addGuardFlags,
  DEFAULT_ADDRESS,
  type ConnectionFlags,
  type SecurityFlags,
} from '../flags/connection-flags.ts';

export interface CoordinatorFlags extends SecurityFlags {
  listen: string;
  status?: string;
  statusHost?: string[];
  redis?: string;
  data: string;
  insecure?: boolean;
  maxJobs: number;
  keepJobs: number;
  workerTimeout: number;
  maxProgramSize?: number;
  logFormat: LogFormat;
}

export interface WorkerFlags extends ConnectionFlags, MachineFlags {
  name?: string;
  logFormat: LogFormat;
}

export interface ClusterFlags extends CoordinatorFlags, MachineFlags {
  workers: number;
}

function addCoordinatorFlags(command: Command, redis: string): Command {
  const options = [
    new Option('--listen <host:port>', 'the address for workers and clients').default(DEFAULT_ADDRESS),
    new Option('--status <host:port>', 'the status page and metrics (default: port 50080, or else a free one)'),
    new Option(
      '--status-host <name>',
      'a further name under which the page answers without a token; may be repeated',
    ).argParser((name: string, names: string[] | undefined) => [...(names ?? []), name]),
    new Option('--redis <url>', redis).env('CENTRECUT_REDIS'),
    new Option('--data <dir>', 'where jobs, checkpoints and results are kept')
      .argParser(parsePath)
      .default('centrecut-data'),
    new Option('--max-jobs <n>', 'how many jobs run at once').argParser(wholeNumber(1, 1024)).default(4),
    new Option('--keep-jobs <time>', 'remove a job this long after it ends')
      .argParser(parseSeconds)
      .default(30 * 86_400, '30d'),
    new Option('--worker-timeout <time>', 'drop a worker that is silent for this long')
      .argParser(parseSeconds)
      .default(30),
    new Option('--max-program-size <size>', 'refuse larger programs (default and most: 2000MB)').argParser(parseBytes),
  ];
  for (const option of options) command.addOption(option);
  return addGuardFlags(command);
}

/** The commands that keep running. */
export function addServiceCommands(program: Command): void {
  const cluster = program
    .command('cluster')
    .description('start Redis, a coordinator and workers on this machine, until Ctrl-C')
    .addOption(
      new Option('--workers <n>', 'worker processes, which share --threads').argParser(wholeNumber(0, 1024)).default(2),
    )
    .addOption(logFormatOption())
    .action(async (flags: ClusterFlags) => (await import('./local-cluster.ts')).runLocalCluster(flags));
  addMachineFlags(addCoordinatorFlags(cluster, 'use this Redis, and start none'));
  withExample(cluster, 'centrecut cluster --workers 2');

  const coordinator = program
    .command('coordinator')
    .description('run the coordinator: the queue, the masters and the status page')
    .addOption(logFormatOption('json'))
    .action(async (flags: CoordinatorFlags) => (await import('./run-coordinator.ts')).runCoordinator(flags));
  addCoordinatorFlags(coordinator, 'the queue (default: redis://127.0.0.1:6379)');
  withExample(coordinator, 'centrecut coordinator --redis redis://127.0.0.1:6379 --data centrecut-data');

  const worker = program
    .command('worker')
    .description('solve blocks for a coordinator; SIGTERM drains it')
    .option('--name <name>', 'its name in lists and logs (default: host and process)')
    .addOption(logFormatOption('json'))
    .action(async (flags: WorkerFlags) => (await import('./run-worker.ts')).runWorkerCommand(flags));
  withExample(
    addConnectionFlags(addMachineFlags(worker)),
    'centrecut worker --coordinator 127.0.0.1:50051 --threads 4',
  );
}
