import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { outsideData } from '../test/support/outside-data.ts';
import { measure, printRun, type Bracket, type Run } from './measure.ts';

export interface Instance {
  name: string;
  /** The input and its flags. */
  args: string[];
  /** Where the optimum is known to lie. */
  known: Bracket[];
}

/** Weather on which no constant was tuned. Keep it so: tune on other seeds. */
const UNSEEN_SEEDS = [101, 102, 103];

/** What one run of the benchmark shares between its comparisons. */
export class Bench {
  private readonly runs = new Map<string, Run>();

  constructor(
    readonly folder: string,
    readonly quick: boolean,
  ) {}

  /** The European run of this size, or under `--quick` the largest of the three-country runs. */
  europe(size: 'small' | 'medium' | 'paper'): Instance {
    return empireRun(this.quick ? 'test_2035_3x48h' : `eu27_${size}`);
  }

  get unseenSeeds(): number[] {
    return this.quick ? UNSEEN_SEEDS.slice(0, 1) : UNSEEN_SEEDS;
  }

  /** The small European run, with its hours sampled anew. */
  unseenEurope(): Instance[] {
    const { name, dataset, config } = empireRun(this.europe('small').name);
    const file = join(this.folder, 'resampled.yaml');
    writeFileSync(file, readFileSync(config, 'utf8').replace('use_fixed_sample: True', 'use_fixed_sample: False'));
    return this.unseenSeeds.map((seed) => ({
      name: `${name}, seed ${seed}`,
      args: [dataset, '--config', file, '--seed', String(seed)],
      known: [],
    }));
  }

  /** Several comparisons start from the same solve, which is measured once. */
  async solve({ name, args }: Instance, ...flags: string[]): Promise<Run> {
    const label = [name, ...flags.filter((flag, k) => flag !== '--time-limit' && flags[k - 1] !== '--time-limit')].join(
      ' ',
    );
    const known = this.runs.get(label);
    if (known) printRun(known);
    else this.runs.set(label, await measure(label, ['solve', ...args, ...flags], this.folder));
    return this.runs.get(label)!;
  }
}

/** Ends a comparison that cannot be made here. */
export class Skipped extends Error {}

export function data(folder: string): string {
  const path = outsideData(folder);
  if (!path) throw new Skipped(`the "${folder}" data are absent`);
  return path;
}

/** Bounds that an earlier, independent Benders code proved, for runs without a known optimum. */
const BRACKETS: Record<string, Bracket[]> = { eu27_medium: [[4.0758e12, 4.0877e12]] };

export function empireRun(name: string): Instance & { dataset: string; config: string; samplingKey: string } {
  const run = join(data('empire'), 'runs', name);
  const expected = JSON.parse(readFileSync(join(run, 'expected.json'), 'utf8')) as {
    dataset: string;
    objective: number | null;
  };
  const [dataset, config, samplingKey] = [
    join(data('empire'), 'datasets', expected.dataset),
    join(run, 'config.yaml'),
    join(run, 'sampling_key.csv'),
  ];
  const known: Bracket[] =
    expected.objective === null ? (BRACKETS[name] ?? []) : [[expected.objective, expected.objective]];
  return {
    name,
    args: [dataset, '--config', config, '--sampling-key', samplingKey],
    known,
    dataset,
    config,
    samplingKey,
  };
}
