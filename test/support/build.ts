import { execFileSync } from 'node:child_process';

/** Threads and the command run from the bundle, so it must match the source under test. */
export default function setup() {
  execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
}
