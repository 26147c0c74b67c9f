/** Where in the user's files a problem lies. Rows count from 1, as editors and spreadsheets show them. */
export interface Place {
  file?: string;
  sheet?: string;
  row?: number;
  /** In a text file that is no table. */
  line?: number;
  /** A column heading, or a key such as `generators.wind.lifetime`. */
  column?: string;
}

/** One thing wrong with the input. The message says what, and how to fix it. */
export interface Problem extends Place {
  message: string;
}

export function describeProblem({ file, sheet, row, line, column, message }: Problem): string {
  const place = [
    file,
    sheet && `sheet ${sheet}`,
    row !== undefined && `row ${row}`,
    line !== undefined && `line ${line}`,
    column,
  ]
    .filter(Boolean)
    .join(', ');
  return place ? `${place}: ${message}` : message;
}

/** Bad input or flags, or a class of problem that is not supported. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: readonly Problem[];

  constructor(problem: string | readonly Problem[], place: Place = {}) {
    const problems = typeof problem === 'string' ? [{ ...place, message: problem }] : problem;
    super(problems.map(describeProblem).join('\n'));
    this.problems = problems;
  }
}

/** A failure that is not the input's: solver, disk, network. */
export class RunError extends Error {
  override readonly name: string = 'RunError';
}

/** A block that HiGHS could not solve, however it was started. */
export class BlockError extends RunError {
  override readonly name = 'BlockError';

  constructor(
    message: string,
    readonly block: number,
    /** The block at the failing point, for a bug report. */
    readonly mps?: Uint8Array,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
