import { parentPort } from 'node:worker_threads';
import { BatchRunner } from './pool/batch-runner.ts';
import type { ThreadOrder } from './pool/messages.ts';

const runner = new BatchRunner((reply) => {
  const arrays = reply.kind === 'answers' ? Object.values(reply.answers) : [];
  parentPort!.postMessage(
    reply,
    arrays.map((array: ArrayBufferView) => array.buffer as ArrayBuffer),
  );
});
parentPort!.on('message', (order: ThreadOrder) => runner.obey(order));
