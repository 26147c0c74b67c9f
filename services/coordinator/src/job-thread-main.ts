// Runs the engine for one job after another, away from the thread that keeps gRPC and the queue's locks alive.
import { readFile } from 'node:fs/promises';
import { parentPort } from 'node:worker_threads';
import { solveProgram, workingProgram } from '@centrecut/benders';
import { blockShapes, orderAnswers, type Evaluator, type PackedAnswers } from '@centrecut/blocks';
import { sharedInstance } from '@centrecut/lp';
import { pack, unpack, validateProgram, type Outcome, type Program } from '@centrecut/program';
import { errorOf } from '@centrecut/protocol';
import { onDisk } from '@centrecut/store';
import { endingOf, failedEnding } from './endings.ts';
import { JobCheckpoint } from './job-checkpoint.ts';
import type { FromJob, JobStart, ToJob } from './job-messages.ts';

let cancellation = new AbortController();
let lastId = 0;
let pending: { resolve: (parts: PackedAnswers[]) => void; reject: (error: unknown) => void } | undefined;

function post(message: FromJob): void {
  parentPort!.postMessage(message);
}

/** Passes each request to the coordinator's dispatcher. The first also tells it what the blocks are. */
function remoteEvaluator(program: Program, working: Program): Evaluator {
  let announced = false;
  return {
    async evaluate(request, signal) {
      signal?.throwIfAborted();
      if (!announced) {
        post({
          kind: 'blocks',
          shapes: blockShapes(working),
          workingProgram: working === program ? undefined : pack(working),
        });
        announced = true;
      }
      const abandon = (): void => {
        post({ kind: 'abandon' });
        pending!.reject(signal!.reason);
      };
      signal?.addEventListener('abort', abandon);
      try {
        post({ kind: 'evaluate', id: ++lastId, request });
        return orderAnswers(request.blocks, await new Promise((resolve, reject) => (pending = { resolve, reject })));
      } finally {
        signal?.removeEventListener('abort', abandon);
      }
    },
  };
}

async function solve(job: JobStart, signal: AbortSignal): Promise<Outcome> {
  const program = unpack(await onDisk('read', job.program, () => readFile(job.program)));
  validateProgram(program);
  const checkpoint = await JobCheckpoint.open(job, program, (message) => post({ kind: 'warning', message }));
  try {
    return await solveProgram(program, job.options, {
      signal,
      evaluator: remoteEvaluator(program, workingProgram(program, job.options)),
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
  } else if (message.id === lastId) {
    if (message.kind === 'answers') pending!.resolve(message.parts);
    else pending!.reject(errorOf(message.failure, message.mps));
  }
});

// While it waits for its first job.
await sharedInstance();
