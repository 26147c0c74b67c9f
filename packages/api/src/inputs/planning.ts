import {
  buildModel,
  checkCase,
  metadataOf,
  readCase,
  samplingKey,
  samplingKeyCsv,
  type ResolvedCase,
} from '@centrecut/energy';
import { readEmpire } from '@centrecut/formats';
import { InputError, type Problem } from '@centrecut/program';
import type { Input, LoadOptions } from './input.ts';
import { riskOf } from './risk.ts';

type PlanningKind = 'case' | 'empire';

/** A case or an EMPIRE dataset, read and checked, with its scenarios drawn. */
export interface Planning {
  resolved: ResolvedCase;
  warnings: Problem[];
  /** The text of the `sampling_key.csv` that gives these scenarios again. */
  samplingKey?: string;
}

function readEmpirePlanning(path: string, options: LoadOptions): Planning {
  const read = readEmpire(path, options);
  const { problems, warnings, resolved } = checkCase(read.case);
  const locate = (problem: Problem): Problem => ({ file: path, ...problem });
  if (!resolved) throw new InputError(problems.map(locate));
  return {
    resolved: { ...resolved, rowTimes: read.rowTimes },
    warnings: [...read.warnings, ...warnings.map(locate)],
    samplingKey: read.samplingKey,
  };
}

function keyOf({ case: planning, shortTerm }: ResolvedCase): string | undefined {
  if (!planning.series?.length) return undefined;
  const slices = samplingKey(planning.periods, shortTerm);
  const probabilities = Object.fromEntries(slices.map(({ scenario, probability }) => [scenario, probability]));
  return samplingKeyCsv({ slices, probabilities });
}

function readCasePlanning(path: string, { set = [], samples, seed, ...options }: LoadOptions): Planning {
  const sampling = Object.entries({ scenarios: samples, seed }).filter(([, value]) => value !== undefined);
  const read = readCase(path, { ...options, set: [...set, ...sampling.map(([key, n]) => `shortTerm.${key}=${n}`)] });
  const method = read.case.shortTerm?.method;
  if (samples !== undefined && method !== 'random' && method !== 'moment-matching') {
    const advice = 'Leave out --samples, or set shortTerm.method to random or moment-matching.';
    throw new InputError(`This case's short-term scenarios are not sampled. ${advice}`, { file: path });
  }
  return { resolved: read.resolved, warnings: read.warnings, samplingKey: keyOf(read.resolved) };
}

export function readPlanning(path: string, kind: PlanningKind, options: LoadOptions): Planning {
  const planning = kind === 'case' ? readCasePlanning(path, options) : readEmpirePlanning(path, options);
  const { resolved } = planning;
  const risk = riskOf(options, resolved.case.risk);
  return risk ? { ...planning, resolved: { ...resolved, case: { ...resolved.case, risk } } } : planning;
}

export function planningInput(path: string, kind: PlanningKind, options: LoadOptions): Input {
  const { resolved, warnings, samplingKey } = readPlanning(path, kind, options);
  const model = buildModel(resolved);
  const { program } = model;
  const metadata = { formatVersion: 1, kind, name: program.name, energy: metadataOf(model), samplingKey } as const;
  return { program, metadata, warnings, resolved };
}
