import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = fileURLToPath(new URL('../../bin/centrecut.js', import.meta.url));

export interface Ended {
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface Running {
  child: ChildProcessWithoutNullStreams;
  ended: Promise<Ended>;
  /** Resolves once the output so far, on either stream, matches; rejects if the process ends first. */
  until: (pattern: RegExp) => Promise<RegExpExecArray>;
}

export function startProcess(file: string, args: string[], cwd: string, env: NodeJS.ProcessEnv = {}): Running {
  const child = spawn(file, args, { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
  const ended = new Promise<Ended>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
  });
  const until = (pattern: RegExp) =>
    new Promise<RegExpExecArray>((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(output.stderr + output.stdout);
        if (match) resolve(match);
      };
      look();
      for (const stream of [child.stdout, child.stderr]) stream.on('data', look);
      ended.then(({ stderr }) => reject(new Error(`Ended before printing ${pattern}:\n${stderr}`)), reject);
    });
  return { child, ended, until };
}

/** Starts the command in `cwd`, which is where `results/` appears. */
export function startCentrecut(args: string[], cwd: string, env?: NodeJS.ProcessEnv): Running {
  return startProcess(process.execPath, [BIN, ...args], cwd, env);
}

export function centrecut(args: string[], cwd: string, env?: NodeJS.ProcessEnv): Promise<Ended> {
  return startCentrecut(args, cwd, env).ended;
}
