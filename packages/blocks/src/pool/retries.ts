/** A block fails its job when this many threads in a row have died on it. */
export const MAX_CRASHES = 4;
/** From this many on, such blocks run one at a time and alone on their thread, so that none is blamed for another's. */
export const QUARANTINE_CRASHES = 2;

interface Attempts {
  crashes: number;
  /** The machines on which it has failed or crashed. */
  machines: Set<unknown>;
}

/** A job's batches that failed or crashed, and are to be tried on another machine. Each goes by its first block. */
export class Retries {
  readonly waiting: Int32Array[] = [];
  private readonly attempts = new Map<number, Attempts>();

  has(blocks: Int32Array): boolean {
    return this.attempts.has(blocks[0]);
  }

  crashes(blocks: Int32Array): number {
    return this.attempts.get(blocks[0])?.crashes ?? 0;
  }

  triedOn(blocks: Int32Array, machine: unknown): boolean {
    return this.attempts.get(blocks[0])?.machines.has(machine) ?? false;
  }

  note(blocks: Int32Array, machine: unknown, crashed: boolean): void {
    const attempts = this.attempts.get(blocks[0]) ?? { crashes: 0, machines: new Set() };
    this.attempts.set(blocks[0], attempts);
    attempts.machines.add(machine);
    if (crashed) attempts.crashes++;
  }

  clear(): void {
    this.waiting.length = 0;
    this.attempts.clear();
  }
}
