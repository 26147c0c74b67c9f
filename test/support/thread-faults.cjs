// Preloaded with `--require`, this makes solver threads misbehave according to the program's name:
//   crash-thread-N    block N ends its thread          crash-process-N   block N kills the process
//   hang-N            block N never ends               delay-MS          each block takes MS longer, times $SLOWNESS
//   fail-N            block N cannot be solved, for as long as the file $HOLD.broken exists
//   held...           after 24 blocks a thread waits for as long as the file $HOLD exists, so a fault strikes mid-run
const { existsSync } = require('node:fs');
const { isMainThread, parentPort, workerData } = require('node:worker_threads');

const STRIDE = 7;
const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

function delay({ layout, numbers }, ms) {
  for (let k = 0, at = 0; k < layout.length; k += STRIDE) {
    sleep(ms);
    numbers[at] += ms / 1000;
    at += layout.subarray(k + 2, k + 6).reduce((sum, length) => sum + Math.max(0, length), 3);
  }
}

function misbehave(job, answers) {
  const [, fault, figure] = /(crash-thread|crash-process|hang|delay|fail)-(\d+)/.exec(job.name) ?? [];
  const blocks = answers.layout.filter((_, k) => k % STRIDE === 0);
  job.solved += blocks.length;
  while (job.name.startsWith('held') && job.solved > 24 && existsSync(process.env.HOLD)) sleep(20);
  if (fault === 'delay') delay(answers, figure * (process.env.SLOWNESS ?? 1));
  else if (blocks.includes(Number(figure))) {
    const failure = { kind: 'failed', message: 'It is broken.', block: Number(figure), mps: Buffer.from('ENDATA') };
    if (fault === 'fail') return existsSync(`${process.env.HOLD}.broken`) && failure;
    if (fault === 'hang') sleep(Infinity);
    if (fault === 'crash-process') process.kill(process.pid, 'SIGKILL');
    process.exit(1);
  }
  return undefined;
}

// A thread of the first release is known by its memory budget.
if (!isMainThread && (workerData === 'block solver' || workerData?.memoryBytes !== undefined)) {
  const jobs = new Map();
  const batches = new Map();
  const on = parentPort.on.bind(parentPort);
  const post = parentPort.postMessage.bind(parentPort);
  parentPort.on = (event, listener) =>
    on(event, (order) => {
      if (order?.kind === 'program') jobs.set(order.job, { name: order.program.name, solved: 0 });
      if (order?.kind === 'batch') batches.set(order.batch.id, jobs.get(order.batch.job));
      listener(order);
    });
  parentPort.postMessage = (reply, transfer) => {
    const failure = reply.kind === 'answers' && misbehave(batches.get(reply.id), reply.answers);
    batches.delete(reply.id);
    post(failure ? { ...failure, id: reply.id } : reply, transfer);
  };
}
