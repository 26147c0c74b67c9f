/** Where a study stands. */
export interface StudyProgress {
  finished: number;
  total: number;
  /** Since the study began. */
  seconds: number;
  /** A rough estimate; null until there is something to go by. */
  secondsLeft: number | null;
  /** The solve that has moved on. */
  solve: { label: string; state: 'running' | 'solved' | 'resumed'; objective: number | null; gap: number | null };
}

/** Until then, the time taken says more about starting threads than about solving. */
const START_UP_SECONDS = 3;
/** Until a solve has ended, this much must be done for an estimate to mean anything. */
const LEAST_SHARE = 0.02;

/** Counts solves by their expected effort, in any unit that all of a study share. */
export class Tally {
  finished = 0;
  resumed = 0;
  private total = 0;
  private effortLeft = 0;
  private effortSpent = 0;
  private readonly underWay = new Map<object, number>();
  private readonly started = performance.now();

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  expect(effort: number, count: number): void {
    this.total += count;
    this.effortLeft += effort * count;
  }

  /** Gaps close by about a constant factor an iteration, and later iterations take longer. */
  advance(task: { effort: number }, gap: number | null, wanted: number): void {
    const share = gap === null || gap >= 1 ? 0 : Math.log(gap) / Math.log(Math.min(Math.max(wanted, 1e-9), 0.5));
    this.underWay.set(task, task.effort * Math.min(share, 0.95) ** 1.25);
  }

  finish(task: { effort: number }, resumed: boolean): void {
    this.underWay.delete(task);
    this.finished++;
    this.effortLeft -= task.effort;
    if (resumed) this.resumed++;
    else this.effortSpent += task.effort;
  }

  report(solve: StudyProgress['solve']): StudyProgress {
    const { finished, total, seconds } = this;
    const partly = [...this.underWay.values()].reduce((sum, effort) => sum + effort, 0);
    const [spent, left] = [this.effortSpent + partly, Math.max(0, this.effortLeft - partly)];
    const telling = seconds >= START_UP_SECONDS && (this.effortSpent > 0 || partly > LEAST_SHARE * left);
    const secondsLeft = finished >= total ? 0 : telling ? (seconds * left) / spent : null;
    return { finished, total, seconds, secondsLeft, solve };
  }
}
