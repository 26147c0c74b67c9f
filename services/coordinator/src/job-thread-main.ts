// Runs the engine for one job after another, away from the thread that keeps gRPC and the queue's locks alive.
import { readFile } from 'node:fs/promises';
import { parentPort } from 'node:worker_threads';
import { settingsOf, solveProgram } from '@centrecut/benders';
import { availableThreads } from '@centrecut/blocks';
import { sharedInstance } from '@centrecut/lp';
import { unpack, validateProgram, type Outcome } from '@centrecut/program';
import { onDisk } from '@centrecut/store';
import { endingOf, failedEnding } from './endings.ts';
import { JobCheckpoint } from './job-checkpoint.ts';
import type { FromJob, JobStart, ToJob } from './job-messages.ts';
import { RemoteBlocks } from './remote-blocks.ts';

let cancellation = new AbortController();
function post(message: FromJob): void {
  const bytes =
    message.kind === 'open' ? message.program : message.kind === 'ended' ? message.ending.outcome : undefined;
  // Large ones are moved, not copied. A small one shares its memory with other buffers.
  const owned = bytes !== undefined && bytes.length === bytes.buffer.byteLength;
  parentPort!.postMessage(message, owned ? [bytes.buffer as ArrayBuffer] : []);
}

const remote = new RemoteBlocks(post);

async function solve(job: JobStart, signal: AbortSignal): Promise<Outcome> {
  const program = unpack(await onDisk('read', job.program, () => readFile(job.program)));
  validateProgram(program);
  const checkpoint = await JobCheckpoint.open(job, program, (message) => post({ kind: 'warning', message }));
  try {
    return await solveProgram(program, job.options, {
      signal,
      threads: availableThreads(),
      open: (working) => remote.open(working, settingsOf(job.options).staticSplit),
      resume: checkpoint.takeRecords(),
      onCheckpoint: (record) => checkpoint.append(record),
      onIteration: (iteration) => post({ kind: 'iteration', iteration }),
    });
  } finally {
    await checkpoint.close();
  }
}

parentPort!.on('message', (message: ToJob) => {
  if (message.kind === 'start') {
    cancellation = new AbortController();
    if (message.job.cancelled) cancellation.abort();
    void solve(message.job, cancellation.signal)
      .then(endingOf)
      .catch(failedEnding)
      .then((ending) => post({ kind: 'ended', ending }));
  } else if (message.kind === 'cancel') {
    cancellation.abort();
  } else remote.receive(message);
});

// While it waits for its first job.
await sharedInstance();
