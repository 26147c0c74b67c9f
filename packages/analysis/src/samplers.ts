import { shortTermScenarios, type ResolvedCase, type Sampling } from '@centrecut/energy';
import { InputError } from '@centrecut/program';
import type { Sampler } from './study.ts';

/** Every combination of the three lists is tested. Each list defaults to what the case itself uses. */
export interface SamplerChoice {
  generators?: Sampler['generator'][];
  seasonHours?: number[];
  /** Short-term scenarios in a sample. */
  scenarios?: number[];
}

/** For a case that does not sample: its seasons may be whole years. */
const LONGEST_DEFAULT_SEASON = 168;

/** The case's own sampling, or one that is like its slices. */
export function samplingOf({ case: planning, shortTerm }: ResolvedCase): Sampling {
  const { shortTerm: own, time } = planning;
  if (own?.method === 'random' || own?.method === 'moment-matching') return own;
  const scenarios = shortTerm.find(({ length }) => length > 0);
  if (!time || !scenarios) {
    throw new InputError(
      'Stability draws short-term scenarios anew, which needs hourly series with a time column. Add them to the case.',
    );
  }
  const { seasons } = scenarios[0];
  const peaks = seasons.filter(({ peak }) => peak);
  const seasonHours = Math.min((seasons.find(({ peak }) => !peak) ?? seasons[0]).hours, LONGEST_DEFAULT_SEASON);
  const likePeaks = peaks.length > 0 && { peakSeasons: peaks.length, peakHours: peaks[0].hours };
  return { method: 'random', scenarios: scenarios.length, seasonHours, ...likePeaks };
}

export function samplersOf(own: Sampling, choice: SamplerChoice): Sampler[] {
  const chosen = <T>(list: T[] | undefined, fallback: T): T[] => (list?.length ? [...new Set(list)] : [fallback]);
  return chosen(choice.seasonHours, own.seasonHours).flatMap((seasonHours) =>
    chosen(choice.scenarios, own.scenarios).flatMap((scenarios) =>
      chosen(choice.generators, own.method).map((generator) => ({ generator, seasonHours, scenarios })),
    ),
  );
}

export function describeSampler({ generator, scenarios, seasonHours }: Sampler): string {
  return `${generator}, ${scenarios} × ${seasonHours} h`;
}

/** The case with its short-term scenarios drawn anew. */
export function resampled(
  resolved: ResolvedCase,
  { generator, seasonHours, scenarios }: Sampler,
  seed: number,
): ResolvedCase {
  const shortTerm = { ...samplingOf(resolved), method: generator, seasonHours, scenarios, seed };
  const planning = { ...resolved.case, shortTerm };
  return { ...resolved, case: planning, shortTerm: shortTermScenarios(planning) };
}
