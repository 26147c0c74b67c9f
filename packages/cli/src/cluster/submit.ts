import { readFile } from 'node:fs/promises';
import type { InputMetadata, Prepared } from '@centrecut/api';
import { InputError, messageOf, pack, RunError, unpack, type Outcome } from '@centrecut/program';
import type { ClusterClient, Job } from '@centrecut/protocol';
import { onDisk, openCheckpoint, writeByRename } from '@centrecut/store';
import type { OutputFlags } from '../flags/flags.ts';
import { createLog, type Log } from '../terminal/log.ts';
import { checkpointPath, withFolder } from '../run/result-folder.ts';
import { deliver, prepareRun, runSolve, savingFailedBlock, type SolveRun } from '../run/run-solve.ts';
import { print } from '../terminal/terminal.ts';
import type { ConnectionFlags } from '../flags/connection-flags.ts';
import type { SubmitFlags } from './job-commands.ts';
import { leaveOnInterrupt, withClient } from './with-client.ts';

/** The folder's checkpoint, from `solve` or `submit`. Another problem's is refused here, where the user can act. */
async function checkpointIn(folder: string, { input, options }: Prepared, log: Log): Promise<Buffer | undefined> {
  const path = checkpointPath(folder);
  const { records } = await openCheckpoint(path, input.program, options, { resume: true });
  if (records.length === 0) {
    log.warn(`There is nothing to resume in ${folder}, so the solve starts afresh.`);
    return undefined;
  }
  log.info(`Going on from ${path}`);
  return onDisk('read', path, () => readFile(path));
}

/** What a job found. A job that failed on the way has its best plan so far, and the error to end the command with. */
interface Fetched {
  outcome: Outcome;
  failure?: Error;
}

async function fetchCheckpoint(
  client: ClusterClient,
  job: Job,
  folder: string,
  signal?: AbortSignal,
): Promise<boolean> {
  const checkpoint = await client.file(job.id, 'checkpoint', signal);
  if (checkpoint) await writeByRename(checkpointPath(folder), checkpoint);
  return checkpoint !== undefined;
}

/** A job that was stopped or has failed hands over its checkpoint too, so that `--resume` works as after `solve`. */
async function fetchOutcome(client: ClusterClient, job: Job, folder: string, signal?: AbortSignal): Promise<Fetched> {
  try {
    const outcome = await savingFailedBlock(folder, () => client.outcome(job, signal));
    const stopped = ['time-limit', 'iteration-limit', 'cancelled'].includes(outcome.result.status);
    if (stopped) await fetchCheckpoint(client, job, folder, signal);
    return { outcome };
  } catch (error) {
    if (!job.failure || error instanceof InputError) throw error;
    const resumable = await fetchCheckpoint(client, job, folder, signal);
    const outcome = await client.storedOutcome(job.id, signal);
    const saved = `Its ${outcome ? 'best result so far and its checkpoint are' : 'checkpoint is'} in ${folder}. `;
    const advice = `Job ${job.id} has failed. ${resumable ? saved : ''}"centrecut retry ${job.id}" queues it again.`;
    const failure = new RunError(`${messageOf(error)}\n${advice}`, { cause: error });
    if (!outcome) throw failure;
    return { outcome, failure };
  }
}

function queue(
  client: ClusterClient,
  { input, options }: Prepared,
  flags: SubmitFlags,
  checkpoint?: Buffer,
  signal?: AbortSignal,
): Promise<string> {
  return client.submit(
    input.program,
    options,
    { priority: flags.priority, attachment: pack(input.metadata), checkpoint },
    signal,
  );
}

async function detach(path: string, flags: SubmitFlags): Promise<void> {
  if (flags.replications !== undefined)
    throw new InputError('--replications runs many jobs from here: leave out --detach.');
  if (flags.solutionFile !== undefined)
    throw new InputError('--solution-file needs the model, which only this command holds: leave out --detach.');
  const log = await createLog(flags.logFormat);
  const prepared = await prepareRun(path, flags, log);
  const resumed = (): Promise<Buffer | undefined> =>
    withFolder(flags.out, prepared.input.metadata.name, log, (folder) => checkpointIn(folder.path, prepared, log));
  const checkpoint = flags.resume ? await resumed() : undefined;
  print(await withClient(flags, (client) => queue(client, prepared, flags, checkpoint), log));
}

export async function submit(path: string, flags: SubmitFlags): Promise<void> {
  if (flags.detach) return detach(path, flags);
  let fetched: Fetched | undefined;
  const asJob = async (run: SolveRun): Promise<Outcome> => {
    const { hooks, log, folder } = run;
    const checkpoint = flags.resume ? await checkpointIn(folder, run, log) : undefined;
    const solve = async (client: ClusterClient): Promise<Outcome> => {
      const id = await queue(client, run, flags, checkpoint, hooks.signal);
      log.info(`Submitted as job ${id}.`, { job: id });
      fetched = await fetchOutcome(client, await client.finish(id, hooks), folder, hooks.signal);
      return fetched.outcome;
    };
    return withClient(flags, solve, log);
  };
  await runSolve(path, flags, asJob, 'cluster');
  if (fetched?.failure) throw fetched.failure;
}

async function metadataOf(client: ClusterClient, { name, attachment }: Job): Promise<InputMetadata> {
  if (attachment === undefined) return { formatVersion: 1, kind: 'code', name };
  const metadata = unpack(await client.download(attachment)) as InputMetadata;
  if (metadata.formatVersion === 1) return metadata;
  throw new RunError('Version mismatch: a newer Centrecut submitted this job. Fetch its result with that one.');
}

export async function result(id: string, flags: ConnectionFlags & OutputFlags): Promise<void> {
  const log = await createLog(flags.logFormat);
  const fetch = async (client: ClusterClient): Promise<void> => {
    const job = await leaveOnInterrupt(id, log, () => client.watch(id, { onIteration: log.iteration }));
    const metadata = await metadataOf(client, job);
    const { outcome, failure, out } = await withFolder(flags.out, metadata.name, log, async ({ path }) => ({
      ...(await fetchOutcome(client, job, path)),
      out: path,
    }));
    await deliver(metadata, outcome, { ...flags, out }, log);
    if (failure) throw failure;
  };
  await withClient(flags, fetch, log);
}
