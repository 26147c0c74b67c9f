import type { Iteration, Result } from '@centrecut/program';
import { BIN, startProcess, type Ended } from '../test/support/centrecut.ts';

/** One command, as a user runs it: start-up, reading the input and writing the results all count. */
export interface Run {
  label: string;
  seconds: number;
  megabytes: number;
  /** Undefined where the command failed. */
  result?: Result;
  log: Iteration[];
}

const REPORT_PEAK = `process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`;
let runs = 0;

function cells(...values: (string | number | undefined)[]): string {
  const [label, ...rest] = values.map((value) => String(value ?? ''));
  return `  ${label.padEnd(34)}${rest.map((value) => value.padStart(11)).join('')}`;
}

export function printHeader(title: string): void {
  console.log(
    `\n${title}\n${cells('', 'seconds', 'iterations', 'solves', 'master', 'centre', 'blocks', 'peak MB', 'gap %')}`,
  );
}

export function printRun({ label, seconds, megabytes, result }: Omit<Run, 'log'>, remark?: string): void {
  const split = (['master', 'centre', 'blocks'] as const).map((part) => result?.seconds[part].toFixed(1));
  const gap = typeof result?.gap === 'number' ? (100 * result.gap).toPrecision(2) : undefined;
  const note = remark ?? (result?.status === 'optimal' ? undefined : result?.status);
  console.log(
    cells(
      label,
      seconds.toFixed(1),
      result?.iterations,
      result?.blockSolves,
      ...split,
      megabytes ? megabytes.toFixed(0) : '',
      gap,
    ) + (note ? `  ${note}` : ''),
  );
}

/** Any command, with its wall time and peak memory. */
export async function timed(
  args: string[],
  folder: string,
  preloads: string[] = [],
): Promise<Ended & Pick<Run, 'seconds' | 'megabytes'>> {
  const preload = `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`;
  const imports = [preload, ...preloads].flatMap((module) => ['--import', module]);
  const started = performance.now();
  const ended = await startProcess(process.execPath, [...imports, BIN, ...args], folder).ended;
  const peaks = [...ended.stderr.matchAll(/^peak (\d+)$/gm)].map(([, kilobytes]) => Number(kilobytes) / 1024);
  return { ...ended, seconds: (performance.now() - started) / 1000, megabytes: Math.max(...peaks) };
}

export async function measure(
  label: string,
  args: string[],
  folder: string,
  out = `run-${++runs}`,
  preloads: string[] = [],
): Promise<Run> {
  const flags = ['--json', '--log-format', 'json', '--out', out];
  const { stdout, stderr, seconds, megabytes } = await timed([...args, ...flags], folder, preloads);
  const log = stderr
    .split('\n')
    .filter((line) => line.includes('"iteration":'))
    .map((line) => JSON.parse(line) as Iteration);
  const run = { label, seconds, megabytes, log, result: stdout ? (JSON.parse(stdout) as Result) : undefined };
  printRun(run);
  if (!run.result)
    console.log(
      `    failed: ${stderr
        .trim()
        .split('\n')
        .findLast((line) => !line.startsWith('peak'))
        ?.slice(0, 300)}`,
    );
  return run;
}

/** The optimum lies between these. */
export type Bracket = readonly [number, number];

export function bracketOf({ result }: Pick<Run, 'result'>): Bracket {
  const [bound, objective] = [result?.bound ?? null, result?.objective ?? null];
  if (bound === null || objective === null) return [-Infinity, Infinity];
  return [Math.min(bound, objective), Math.max(bound, objective)];
}

/** Every run and reference must leave room for one and the same optimum. A wrong answer fails the benchmark. */
export function checkAgreement(runs: readonly Pick<Run, 'result'>[], ...references: Bracket[]): void {
  const brackets = [...runs.map(bracketOf), ...references];
  const [low, high] = [Math.max(...brackets.map(([lower]) => lower)), Math.min(...brackets.map(([, upper]) => upper))];
  const agree = low <= high + 2e-7 * Math.max(1, Math.abs(high));
  const ends = `${low.toPrecision(8)} and ${high.toPrecision(8)}`;
  console.log(agree ? `  The optimum lies between ${ends} by every answer.` : `  THE ANSWERS DISAGREE: ${ends}.`);
  if (!agree) process.exitCode = 1;
}

export function printTarget(what: string, figure: string, met: boolean): void {
  console.log(`  ${met ? 'met   ' : 'MISSED'}  ${what}: ${figure}`);
}

export function solved({ result }: Run): boolean {
  return result?.status === 'optimal';
}

/** A run that was cut off shows only that the ratio is at least so much. */
export function printSpeedUp(what: string, ours: Run, other: Run, target: number): void {
  const ratio = other.seconds / ours.seconds;
  printTarget(
    `${target}× ${what}`,
    `${solved(other) ? '' : 'over '}${ratio.toFixed(1)}×`,
    solved(ours) && other.result !== undefined && ratio >= target,
  );
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median, with the least and the most. */
export function spread(values: readonly number[]): string {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map((x) => x.toFixed(1));
  return values.length > 1 ? `${middle} (${least} to ${most})` : middle;
}
