import { EXIT } from './exit-status.ts';
import type { Log } from './log.ts';

/** One Ctrl-C arrives twice under npm or npx: from the terminal, and passed on. */
const ECHO_MS = 1000;

/** Aborts on Ctrl-C or SIGTERM, so that the command can save its work. A second Ctrl-C leaves at once. */
export function interruptSignal(log: Log): AbortSignal {
  const controller = new AbortController();
  let firstAt = 0;
  function interrupt(signal: NodeJS.Signals): void {
    if (!controller.signal.aborted) {
      firstAt = Date.now();
      log.info('Stopping. Press Ctrl-C again to leave without waiting.', { signal });
      controller.abort();
    } else if (signal === 'SIGINT' && Date.now() - firstAt > ECHO_MS) {
      process.exit(EXIT.stopped);
    }
  }
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  return controller.signal;
}
