import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';
import type { Jobs } from './jobs.ts';
import type { Workers } from './workers.ts';

const STATES = ['queued', 'running', 'finished', 'failed'] as const;

/** Prometheus metrics, read from the jobs and the workers at each scrape. */
export function createMetrics(jobs: Jobs, workers: Workers): Registry {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });

  function gauge(name: string, help: string, label: string | undefined, read: () => [string, number][] | number): void {
    const metric: Gauge = new Gauge({
      name: `centrecut_${name}`,
      help,
      labelNames: label ? [label] : [],
      registers: [registry],
      collect: () => {
        const values = read();
        metric.reset();
        if (typeof values === 'number') metric.set(values);
        else for (const [key, value] of values) metric.set({ [label!]: key }, value);
      },
    });
  }

  function counter(name: string, help: string, read: () => number): void {
    const metric: Counter = new Counter({
      name: `centrecut_${name}_total`,
      help,
      registers: [registry],
      collect: () => {
        metric.reset();
        metric.inc(read());
      },
    });
  }

  gauge('jobs', 'Jobs, by state.', 'state', () => {
    const all = jobs.list();
    return STATES.map((state) => [state, all.filter((job) => job.state === state).length]);
  });
  // Prometheus keeps the label "job" for itself.
  gauge('job_gap', "A running job's relative gap.", 'id', () =>
    jobs
      .list()
      .flatMap(({ id, state, latest }) =>
        state === 'running' && typeof latest?.gap === 'number' ? [[id, latest.gap]] : [],
      ),
  );
  gauge('workers', 'Connected workers.', undefined, () => workers.list().length);
  gauge('worker_threads', "The connected workers' threads.", undefined, () =>
    workers.list().reduce((sum, { threads }) => sum + threads, 0),
  );
  gauge(
    'workers_set_aside',
    'Workers that get no work because they keep failing.',
    undefined,
    () => workers.list().filter(({ setAside }) => setAside !== undefined).length,
  );
  gauge('worker_load', "The share of a worker's time spent solving.", 'worker', () =>
    workers.list().map(({ name, load }) => [name, load]),
  );
  gauge('redis_up', "Whether Redis takes the queue's writes.", undefined, () => Number(!jobs.queueProblem));
  counter('iterations', 'Iterations finished, of all jobs.', () => jobs.iterations);
  counter('block_solves', 'Blocks solved by workers.', () => workers.totals().blockSolves);
  counter('block_seconds', 'Thread time spent solving blocks.', () => workers.totals().busySeconds);
  counter('workers_lost', 'Workers that left without draining.', () => workers.totals().lost);
  return registry;
}
