import type { Iteration } from '@centrecut/program';
import { ITERATION_HEADING, iterationRow } from './iteration-table.ts';
import { printable } from './terminal.ts';

export type LogFormat = 'text' | 'json';

/** Standard error: lines for people, or pino's JSON lines. `fields` appear in the JSON alone. */
export interface Log {
  info: (message: string, fields?: object) => void;
  warn: (message: string, fields?: object) => void;
  error: (message: string, fields?: object) => void;
  iteration: (iteration: Iteration) => void;
}

const ROWS_PER_HEADING = 40;

function textLog(): Log {
  const write = (text: string): void => void process.stderr.write(`${printable(text)}\n`);
  let rows = 0;
  return {
    info: write,
    warn: (message) => write(`Warning: ${message}`),
    error: (message) => write(`Error: ${message}`),
    iteration: (iteration) => {
      if (rows === 0 || (process.stderr.isTTY && rows % ROWS_PER_HEADING === 0)) write(ITERATION_HEADING);
      write(iterationRow(iteration));
      rows++;
    },
  };
}

async function jsonLog(): Promise<Log> {
  const { pino } = await import('pino');
  const logger = pino(process.stderr);
  return {
    info: (message, fields = {}) => logger.info(fields, message),
    warn: (message, fields = {}) => logger.warn(fields, message),
    error: (message, fields = {}) => logger.error(fields, message),
    iteration: (iteration) => logger.info(iteration, 'iteration'),
  };
}

export async function createLog(format: LogFormat = 'text'): Promise<Log> {
  return format === 'json' ? jsonLog() : textLog();
}
