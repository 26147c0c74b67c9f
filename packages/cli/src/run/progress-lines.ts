import type { StudyProgress } from '@centrecut/analysis';
import type { Log } from '../terminal/log.ts';
import { formatNumber, formatPercent, formatSeconds } from '../terminal/terminal.ts';

/** A running solve is mentioned after this much silence. */
const QUIET_SECONDS = 5;
/** Beyond so many solves, at most one line a second. */
const MANY_SOLVES = 200;

function line({ finished, total, secondsLeft, solve: { label, state, objective, gap } }: StudyProgress): string {
  const parts = [
    state === 'running' && 'running',
    objective === null ? state !== 'running' && 'no plan' : formatNumber(objective),
    gap !== null && gap > 0 && `gap ${formatPercent(gap)}`,
    state === 'resumed' && 'from the earlier run',
  ];
  const left = secondsLeft
    ? `. About ${secondsLeft < 600 ? `${Math.ceil(secondsLeft)} s` : formatSeconds(secondsLeft)} left`
    : '';
  return `[${String(finished).padStart(String(total).length)}/${total}] ${label}: ${parts.filter(Boolean).join(', ')}${left}`;
}

/** Logs a line for each solve that ends, and one now and then for a long solve. */
export function progressLines(log: Log): (progress: StudyProgress) => void {
  let lastAt = 0;
  return (progress) => {
    const { finished, total, seconds, solve } = progress;
    const pause = solve.state === 'running' ? QUIET_SECONDS : total > MANY_SOLVES && finished < total ? 1 : 0;
    if (seconds - lastAt < pause) return;
    lastAt = seconds;
    log.info(line(progress), progress);
  };
}
