import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { join } from 'node:path';

function readNumbers(file: string): number[] {
  try {
    return readFileSync(file, 'utf8').trim().split(/\s+/).map(Number);
  } catch {
    return [];
  }
}

/** How many cores a container's quota allows, under cgroup v2 or v1; Infinity where there is none. */
export function cpuQuota(cgroups = '/sys/fs/cgroup'): number {
  const files = ['cpu.max', 'cpu/cpu.cfs_quota_us', 'cpu/cpu.cfs_period_us'];
  const [quota, period] = files.flatMap((file) => readNumbers(join(cgroups, file)));
  return quota > 0 && period > 0 ? quota / period : Infinity;
}

/** The cores that this process may use. Node 20 counts its affinity mask, but not its container's quota. */
export function availableThreads(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(cpuQuota())));
}

/** Half of the machine's or the container's memory. A worker reports it, and nothing is limited by it. */
export function defaultMemoryBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2;
}
