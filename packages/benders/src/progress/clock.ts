import type { Iteration, Seconds } from '@centrecut/program';

export const ACTIVITIES = ['master', 'centre', 'blocks'] as const;
type Activity = (typeof ACTIVITIES)[number];

/** Wall time, for the log. No decision but the time limit reads a clock. */
export class Clock {
  private readonly started = performance.now();
  private readonly spent = { master: 0, centre: 0, blocks: 0 };
  private readonly earlier: number;

  /** @param history Of earlier sittings. */
  constructor(history: readonly Iteration[] = []) {
    this.earlier = history.at(-1)?.seconds ?? 0;
    for (const line of history) for (const activity of ACTIVITIES) this.spent[activity] += line[activity];
  }

  get seconds(): Seconds {
    return { total: this.earlier + (performance.now() - this.started) / 1000, ...this.spent };
  }

  async timed<T>(activity: Activity, work: () => Promise<T>): Promise<T> {
    const started = performance.now();
    try {
      return await work();
    } finally {
      this.spent[activity] += (performance.now() - started) / 1000;
    }
  }
}
