import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ROOT } from '../../test/support/centrecut.ts';
import { Skipped } from '../instances.ts';

const PEERS = join(ROOT, 'bench/peers');
let python = process.env.CENTRECUT_PEERS_PYTHON;

/** A Python that has the peers. The first call installs them from PyPI, in a folder of their own. */
function peersPython(): string {
  if (python) return python;
  const venv = join(PEERS, '.venv');
  const file = join(venv, 'bin/python');
  const succeeds = (command: string, ...args: string[]): boolean =>
    spawnSync(command, args, { stdio: 'inherit' }).status === 0;
  const installed =
    (existsSync(file) || succeeds('python3', '-m', 'venv', venv)) &&
    succeeds(file, '-m', 'pip', 'install', '--quiet', '-r', join(PEERS, 'requirements.txt'));
  if (!installed) throw new Skipped('the peers could not be installed, which needs Python 3.11 and PyPI');
  return (python = file);
}

function peakMegabytes(pid: number | undefined): number {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
  } catch {
    return 0;
  }
}

export interface Driven {
  /** Each line of output, with the seconds since the clock started. */
  lines: { text: string; seconds: number }[];
  timedOut: boolean;
  megabytes: number;
}

/**
 * Runs a script of this folder for at most `limit` seconds, counted from its start, or from the last of the lines
 * `starts` that it has printed. A crash throws: it says nothing about speed.
 */
export async function drive(script: string, args: string[], limit = Infinity, starts: string[] = []): Promise<Driven> {
  const child = spawn(peersPython(), ['-u', join(PEERS, script), ...args], { stdio: ['ignore', 'pipe', 'pipe'] });
  const closed = once(child, 'close');
  const driven: Driven = { lines: [], timedOut: false, megabytes: 0 };
  let errors = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => (errors += text));
  let started = starts.length > 0 ? Infinity : performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  const watch = setInterval(() => {
    driven.megabytes = Math.max(driven.megabytes, peakMegabytes(child.pid));
    if (seconds() > limit) driven.timedOut ||= child.kill('SIGKILL');
  }, 100);
  for await (const text of createInterface(child.stdout)) {
    if (starts.includes(text)) started = performance.now();
    driven.lines.push({ text, seconds: seconds() });
  }
  const [status, signal] = (await closed) as [number | null, string | null];
  clearInterval(watch);
  if (status !== 0 && !driven.timedOut)
    throw new Error(`${script} ${args.join(' ')} crashed with ${status ?? signal}:\n${errors.slice(-2000)}`);
  return driven;
}
