import { setFlagsFromString } from 'node:v8';
import { InputError, messageOf, RunError } from '@centrecut/program';
import { CommanderError } from 'commander';
import { amplCommand, isAmplCall } from './ampl/index.ts';
import { centrecutCommand } from './centrecut-command.ts';
import { EXIT } from './terminal/exit-status.ts';
import { createLog, type LogFormat } from './terminal/log.ts';

/** After a failure, whatever is still open gets this long to close by itself. */
const GRACE_MS = 2000;

// While this thread waits for the blocks, V8 takes it for idle and keeps its heap tight. The answers' buffers then force
// a full collection in every iteration. This is the growth that V8 allows a busy thread.
setFlagsFromString('--heap-growing-percent=300');

let logFormat: LogFormat | undefined;

function describeFailure(error: unknown): string {
  if (process.env.CENTRECUT_DEBUG && error instanceof Error && error.stack) return error.stack;
  if (error instanceof InputError && error.problems.length > 1) {
    return `The input has ${error.problems.length} problems.\n${error.message.replace(/^/gm, '  ')}`;
  }
  if (error instanceof InputError || error instanceof RunError) return error.message;
  return `${messageOf(error)}\nThis may be a fault in Centrecut. Set CENTRECUT_DEBUG=1 to see where it happened.`;
}

async function fail(error: unknown): Promise<void> {
  if (error instanceof CommanderError) {
    // Commander has printed its message, or the help.
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    return;
  }
  process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
  (await createLog(logFormat)).error(
    describeFailure(error),
    error instanceof InputError ? { problems: error.problems } : {},
  );
  setTimeout(() => process.exit(), GRACE_MS).unref();
}

// A reader that leaves early, such as `head`, must not cost a run its result; nor must a log that cannot be written.
process.stderr.on('error', () => undefined);
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') void fail(new RunError(`Cannot write to standard output: ${error.message}`));
});
process.on('uncaughtException', (error) => void fail(error).then(() => process.exit()));

// Node would otherwise leave without a word where the command waits for something that can no longer happen.
const stalled = (): void => void fail(new Error('The command stopped before it had finished.'));
process.once('beforeExit', stalled);

await (isAmplCall(process.argv.slice(2)) ? amplCommand() : centrecutCommand())
  .hook('preAction', (_, command) => {
    ({ logFormat } = command.opts<{ logFormat?: LogFormat }>());
  })
  .parseAsync()
  .catch(fail);
process.off('beforeExit', stalled);
