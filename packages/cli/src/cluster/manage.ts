import { hostname } from 'node:os';
import { InputError, RunError } from '@centrecut/program';
import { errorOf, hasEnded, type Job } from '@centrecut/protocol';
import { exitStatusOf } from '../terminal/exit-status.ts';
import { createLog } from '../terminal/log.ts';
import {
  columns,
  counted,
  formatNumber,
  formatPercent,
  formatSeconds,
  print,
  printJson,
} from '../terminal/terminal.ts';
import type { ClientFlags } from './job-commands.ts';
import { leaveOnInterrupt, withClient } from './with-client.ts';

const ago = (time: number): string => `${formatSeconds(Math.max(0, Date.now() - time) / 1000)} ago`;

function jobRow({ id, name, state, status, priority, latest, submittedAt, waiting, failure }: Job): string[] {
  const bounds = [latest?.lower, latest?.upper].map((bound) => (typeof bound === 'number' ? formatNumber(bound) : ''));
  const gap = typeof latest?.gap === 'number' ? formatPercent(latest.gap) : '';
  const note = waiting ?? failure?.message ?? '';
  return [
    id,
    name,
    status ?? state,
    String(priority),
    String(latest?.iteration ?? ''),
    ...bounds,
    gap,
    ago(submittedAt),
    note,
  ];
}

export async function listJobs(flags: ClientFlags): Promise<void> {
  const jobs = await withClient(flags, (client) => client.jobs());
  const heading = ['id', 'name', 'state', 'priority', 'iteration', 'lower', 'upper', 'gap', 'submitted', ''];
  if (flags.json) printJson(jobs.map((job) => ({ ...job, attachment: undefined })));
  else print(jobs.length > 0 ? columns([heading, ...jobs.map(jobRow)], { right: [3, 4, 5, 6, 7, 8] }) : 'No jobs.');
}

export async function listWorkers(flags: ClientFlags): Promise<void> {
  const workers = await withClient(flags, (client) => client.workers());
  const rows = workers.map(({ name, threads, blockSolves, load, connectedAt, draining, failures, setAside }) => [
    draining ? `${name} (draining)` : name,
    String(threads),
    formatNumber(blockSolves),
    formatNumber(failures),
    `${Math.round(100 * load)}%`,
    ago(connectedAt),
    setAside === undefined ? '' : `set aside: ${setAside.split('\n')[0]}`,
  ]);
  const heading = ['name', 'threads', 'blocks solved', 'failures', 'load', 'joined', ''];
  if (flags.json) printJson(workers);
  else print(rows.length > 0 ? columns([heading, ...rows], { right: [1, 2, 3, 4, 5] }) : 'No workers are connected.');
}

export async function watch(id: string, flags: ClientFlags): Promise<void> {
  const log = await createLog(flags.logFormat);
  const { status, failure } = await leaveOnInterrupt(id, log, () =>
    withClient(flags, (client) => client.watch(id, { onIteration: log.iteration }), log),
  );
  if (failure) throw errorOf(failure);
  print(`Job ${id} has ended: ${status}. "centrecut result ${id}" fetches its result.`);
  process.exitCode = exitStatusOf(status!);
}

export async function cancel(id: string, flags: ClientFlags): Promise<void> {
  const job = await withClient(flags, (client) => client.cancel(id));
  if (hasEnded(job) && job.status !== 'cancelled') print(`Job ${id} had already ended: ${job.status ?? job.state}.`);
  else print(`Job ${id} is cancelled. "centrecut result ${id}" fetches its best plan.`);
}

export async function retry(id: string, flags: ClientFlags): Promise<void> {
  const { state } = await withClient(flags, (client) => client.retry(id));
  print(`Job ${id} is ${state}. "centrecut result ${id}" waits for it.`);
}

export async function remove(ids: string[], flags: ClientFlags & { ended?: boolean }): Promise<void> {
  if (ids.length === 0 && !flags.ended) throw new InputError('Name the jobs to remove, or pass --ended.');
  await withClient(flags, async (client) => {
    const ended = flags.ended ? (await client.jobs()).filter(hasEnded) : [];
    const all = new Set([...ids, ...ended.map(({ id }) => id)]);
    for (const id of all) await client.remove(id);
    print(`Removed ${counted(all.size, 'job')}.`);
  });
}

export async function health(flags: ClientFlags & { worker?: boolean }): Promise<void> {
  await withClient(flags, async (client) => {
    const { problem, warning } = await client.diagnose();
    if (problem) throw new RunError(`The coordinator runs, but no job can start. ${problem}`);
    if (warning) (await createLog(flags.logFormat)).warn(warning);
    if (flags.worker && !(await client.workers()).some(({ host }) => host === hostname())) {
      throw new RunError(`No worker of ${hostname()} is connected.`);
    }
  });
  print('Serving.');
}
