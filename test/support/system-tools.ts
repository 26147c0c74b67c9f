import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

const TOOLS = {
  redis: { programs: ['redis-server'], apt: 'redis-server', brew: 'redis' },
  chromium: { programs: ['chromium', 'chromium-browser', 'google-chrome'], apt: 'chromium', brew: 'chromium' },
  compose: { programs: ['docker-compose'], apt: 'docker-compose', brew: 'docker-compose' },
  openssl: { programs: ['openssl'], apt: 'openssl', brew: 'openssl' },
  slurm: { programs: ['slurmctld'], apt: 'slurmctld slurmd slurm-client munge', brew: 'slurm' },
  glpsol: { programs: ['glpsol'], apt: 'glpk-utils', brew: 'glpk' },
};

export function onPath(...programs: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return programs.flatMap((program) => folders.map((folder) => join(folder, program))).find((path) => existsSync(path));
}

/** Only as root: tests never raise their own rights. Test files run side by side, so they take turns at apt. */
function aptInstall(name: string): void {
  if (process.env.CENTRECUT_NO_INSTALL || process.getuid?.() !== 0 || !onPath('apt-get')) return;
  console.warn(`Installing ${name} with apt-get, as tests need it. Set CENTRECUT_NO_INSTALL=1 to skip them instead.`);
  const apt = 'DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300';
  const script = `${apt} update; ${apt} install -y --no-install-recommends ${name}`;
  spawnSync('flock', [join(tmpdir(), 'centrecut-apt.lock'), 'sh', '-c', script], { stdio: 'ignore' });
}

/**
 * The path of a program that tests need, installed through apt if it is missing and we are root. Otherwise this
 * says how to install it, and returns undefined so that those tests are skipped; with CI set, it throws.
 */
export function systemTool(name: keyof typeof TOOLS): string | undefined {
  const { programs, apt, brew } = TOOLS[name];
  if (!onPath(...programs)) aptInstall(apt);
  const path = onPath(...programs);
  if (path) return path;
  const advice = `${programs[0]} is not on the PATH. Install it: "sudo apt-get install ${apt}" or "brew install ${brew}".`;
  if (process.env.CI) throw new Error(advice);
  console.warn(`Skipping the tests that need it: ${advice}`);
  return undefined;
}
