import { InvalidArgumentError, Option, type Command } from 'commander';
import { wholeNumber } from '../flags/flag-values.ts';
import {
  addOutputFlags,
  addRunFlags,
  INPUT_ARGUMENT,
  logFormatOption,
  withExample,
  type OutputFlags,
  type RunFlags,
} from '../flags/flags.ts';
import { addConnectionFlags, type ConnectionFlags } from '../flags/connection-flags.ts';

export interface SubmitFlags extends RunFlags, ConnectionFlags {
  detach?: boolean;
  priority?: number;
  threads?: number;
}

export type ClientFlags = ConnectionFlags & Partial<OutputFlags>;

const ID = ['<id>', 'a job, as "submit --detach" and "jobs" print it'] as const;
const EXAMPLE_ID = '3f9a1c0b7d2e';

function parsePriority(text: string): number {
  if (/^[+-]?\d+$/.test(text) && Math.abs(Number(text)) <= 100) return Number(text);
  throw new InvalidArgumentError('Give a whole number from -100 to 100.');
}

/** The commands that talk to a coordinator, and end. */
export function addJobCommands(program: Command): void {
  const command = (name: string, description: string, ...examples: string[]): Command =>
    withExample(
      program.command(name).description(description),
      ...examples.map((args) => `centrecut ${name} ${args}`.trim()),
    );
  const solving = (): Promise<typeof import('./submit.ts')> => import('./submit.ts');
  const managing = (): Promise<typeof import('./manage.ts')> => import('./manage.ts');
  const json = ['--json', 'print a JSON array'] as const;

  const commands = [
    addRunFlags(
      command('submit', 'as solve, on a cluster', 'my-case --coordinator 127.0.0.1:50051', 'my-case --detach'),
    )
      .argument(...INPUT_ARGUMENT)
      .option('--detach', "print the job's id alone, and do not wait")
      .option('--priority <p>', 'from -100 to 100; higher goes first (default: 0)', parsePriority)
      .addOption(new Option('--threads <n>', 'has no effect here: each worker has its own').argParser(wholeNumber(1)))
      .action(async (input: string, flags: SubmitFlags) => (await solving()).submit(input, flags)),
    command('jobs', 'list the jobs', '')
      .option(...json)
      .action(async (flags: ClientFlags) => (await managing()).listJobs(flags)),
    command('workers', 'list the connected workers and their load', '')
      .option(...json)
      .action(async (flags: ClientFlags) => (await managing()).listWorkers(flags)),
    command('watch', "show a job's bounds until it ends; Ctrl-C leaves it running", EXAMPLE_ID)
      .argument(...ID)
      .addOption(logFormatOption())
      .action(async (id: string, flags: ClientFlags) => (await managing()).watch(id, flags)),
    addOutputFlags(
      command('result', 'wait for a job, then print and write what submit would', `${EXAMPLE_ID} --out results/base`),
    )
      .argument(...ID)
      .action(async (id: string, flags: ConnectionFlags & OutputFlags) => (await solving()).result(id, flags)),
    command('cancel', 'end a job, which keeps its best plan so far', EXAMPLE_ID)
      .argument(...ID)
      .action(async (id: string, flags: ClientFlags) => (await managing()).cancel(id, flags)),
    command('retry', 'queue a failed job again, from its checkpoint', EXAMPLE_ID)
      .argument(...ID)
      .action(async (id: string, flags: ClientFlags) => (await managing()).retry(id, flags)),
    command('remove', 'delete jobs that have ended, with their results', EXAMPLE_ID, '--ended')
      .argument('[ids...]', 'the jobs')
      .option('--ended', 'every job that has ended')
      .action(async (ids: string[], flags: ClientFlags & { ended?: boolean }) => (await managing()).remove(ids, flags)),
    command('health', 'exit with 0 if the coordinator is serving, for health checks', '', '--worker')
      .option('--worker', 'and a worker of this host is connected')
      .action(async (flags: ClientFlags & { worker?: boolean }) => (await managing()).health(flags)),
  ];
  commands.forEach(addConnectionFlags);
}
