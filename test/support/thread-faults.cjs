// Preloaded with `--require`, this makes solver threads misbehave according to the name of the program.
//   "... crash-thread N": block N ends the thread.  "... crash-process N": it kills the process.
//   "... hang N": it never ends.
//   "... delay MS": each block takes that much longer, times the environment's SLOWNESS.
const { isMainThread, parentPort, workerData } = require('node:worker_threads');

function misbehave(name, { layout, numbers }) {
  const [, fault, figure] = /(crash-thread|crash-process|hang|delay) (\d+)$/.exec(name) ?? [];
  const blocks = layout.filter((_, k) => k % 7 === 0);
  const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  if (fault === 'delay') {
    const ms = figure * (process.env.SLOWNESS ?? 1);
    sleep(ms * blocks.length);
    for (let k = 0, at = 0; k < layout.length; k += 7) {
      numbers[at] += ms / 1000;
      at += layout.subarray(k + 2, k + 6).reduce((sum, length) => sum + Math.max(0, length), 3);
    }
  } else if (blocks.includes(Number(figure))) {
    if (fault === 'hang') sleep(Infinity);
    if (fault === 'crash-process') process.kill(process.pid, 'SIGKILL');
    process.exit(1);
  }
}

if (!isMainThread && workerData?.memoryBytes !== undefined) {
  const names = new Map();
  const jobs = new Map();
  const on = parentPort.on.bind(parentPort);
  const post = parentPort.postMessage.bind(parentPort);
  parentPort.on = (event, listener) =>
    on(event, (order) => {
      if (order?.kind === 'program') names.set(order.job, order.program.name);
      if (order?.kind === 'batch') jobs.set(order.batch.id, order.batch.job);
      listener(order);
    });
  parentPort.postMessage = (reply, transfer) => {
    if (reply.kind === 'answers') misbehave(names.get(jobs.get(reply.id)), reply.answers);
    jobs.delete(reply.id);
    post(reply, transfer);
  };
}
