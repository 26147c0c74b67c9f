import { Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { chunksOf, hasEnded, NotFoundError, type Chunk, type JobUpdate } from '@centrecut/protocol';
import type {
  handleUnaryCall,
  sendUnaryData,
  ServerReadableStream,
  ServerWritableStream,
  UntypedServiceImplementation,
} from '@grpc/grpc-js';
import type { z } from 'zod';
import { readChunks, readRanges, type DataFolder } from './data-folder.ts';
import type { JobQueue } from './job-queue.ts';
import type { Jobs } from './jobs.ts';
import { statusOf } from './rpc-status.ts';
import { blobSchema, jobFileSchema, jobIdSchema, parsed, rangesSchema, submitSchema, watchSchema } from './schemas.ts';
import type { Workers } from './workers.ts';

function respond(callback: sendUnaryData<object>, work: () => object | Promise<object>): void {
  Promise.resolve()
    .then(work)
    .then(
      (response) => callback(null, response),
      (error: unknown) => callback(statusOf(error)),
    );
}

function unary<T>(
  schema: z.ZodType<T>,
  work: (request: T) => object | Promise<object>,
): handleUnaryCall<unknown, object> {
  return (call, callback) => respond(callback, () => work(parsed(schema, call.request)));
}

function streaming<T, Response>(
  schema: z.ZodType<T>,
  work: (request: T, call: ServerWritableStream<unknown, Response>) => Promise<void>,
): (call: ServerWritableStream<unknown, Response>) => void {
  return (call) => {
    Promise.resolve()
      .then(() => work(parsed(schema, call.request), call))
      .catch((error: unknown) => call.emit('error', statusOf(error)));
  };
}

async function sendFile(
  content: AsyncIterable<Uint8Array> | Uint8Array | undefined,
  call: ServerWritableStream<unknown, Chunk>,
): Promise<void> {
  if (!content) throw new NotFoundError('The coordinator has no such file.');
  const wrap = (data: Uint8Array): Chunk => ({ data });
  const chunks = content instanceof Uint8Array ? Readable.from(chunksOf(content)) : Readable.from(content).map(wrap);
  await pipeline(chunks, call as unknown as Writable);
}

/** A failed upload leaves its stream open, so that the reason can still be sent. */
async function* uploaded(call: ServerReadableStream<Chunk, object>): AsyncGenerator<Uint8Array> {
  for await (const { data } of call.iterator({ destroyOnReturn: false })) yield data as Uint8Array;
  if (call.cancelled) throw new Error('The upload was broken off.');
}

async function watch(
  jobs: Jobs,
  id: string,
  after: number,
  call: ServerWritableStream<unknown, JobUpdate>,
): Promise<void> {
  const history = await jobs.history(id);
  if (call.cancelled) return;
  const send = (iterations: JobUpdate['iterations']): void => {
    const job = jobs.describe(id);
    call.write({ job, iterations });
    if (!hasEnded(job)) return;
    jobs.changes.off(`job ${id}`, send);
    call.end();
  };
  jobs.changes.on(`job ${id}`, send);
  call.on('cancelled', () => jobs.changes.off(`job ${id}`, send));
  send(history.filter(({ iteration }) => iteration > after));
}

/** The Coordinator service. Every request is checked against its schema before anything else sees it. */
export function rpcHandlers(
  jobs: Jobs,
  workers: Workers,
  data: DataFolder,
  queue: JobQueue,
): UntypedServiceImplementation {
  return {
    Upload: (call: ServerReadableStream<Chunk, object>, callback: sendUnaryData<object>) =>
      respond(callback, async () => ({ sha256: await data.blobs.put(uploaded(call)) })),
    Download: streaming(blobSchema, async ({ sha256 }, call) =>
      sendFile(await readChunks(data.blobs.path(sha256)), call),
    ),
    DownloadRanges: streaming(rangesSchema, ({ sha256, ranges }, call) =>
      sendFile(readRanges(data.blobs.path(sha256), ranges), call),
    ),
    Submit: unary(submitSchema, async (request) => ({ missing: await jobs.submit(request) })),
    Watch: streaming(watchSchema, ({ id, after }, call) => watch(jobs, id, after, call)),
    ReadJobFile: streaming(jobFileSchema, async ({ id, file }, call) => sendFile(await data.read(id, file), call)),
    Cancel: unary(jobIdSchema, ({ id }) => jobs.cancel(id)),
    Retry: unary(jobIdSchema, ({ id }) => jobs.retry(id)),
    Remove: unary(jobIdSchema, ({ id }) => jobs.remove(id)),
    ListJobs: (_: unknown, callback: sendUnaryData<object>) => respond(callback, () => ({ jobs: jobs.list() })),
    ListWorkers: (_: unknown, callback: sendUnaryData<object>) =>
      respond(callback, () => ({ workers: workers.list() })),
    Diagnose: (_: unknown, callback: sendUnaryData<object>) => respond(callback, () => queue.check()),
    Work: workers.serve.bind(workers),
  };
}
