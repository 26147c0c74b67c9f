import { InputError } from '@centrecut/program';
import { refuseNewerFormat } from '@centrecut/store';
import { toCsv, type CsvValue } from '@centrecut/tables';
import {
  STABILITY_MEASURES,
  STUDY_FILE,
  STUDY_FORMAT_VERSION,
  type CompareStudy,
  type Interval,
  type ScenarioCost,
  type StabilityStudy,
  type Study,
  type StudyKind,
} from './study.ts';

type Table = [file: string, text: string];

const GROUP = ['group', 'kind', 'carrier', 'unit'] as const;
const SAMPLER = ['generator', 'seasonHours', 'scenarios'] as const;
const SPREAD = ['count', 'mean', 'sd', 'relativeSd'] as const;
const ENDS = ['lower', 'upper'] as const;

function table<Key extends string>(
  file: string,
  keys: readonly Key[],
  rows: Partial<Record<NoInfer<Key>, CsvValue>>[],
): Table {
  const heading = keys.map((key) => key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`));
  return [
    file,
    toCsv(
      heading,
      rows.map((row) => keys.map((key) => row[key])),
    ),
  ];
}

function figuresTable<Key extends string>(
  study: Record<NoInfer<Key>, number | null> & { intervals: Record<Key, Interval> },
): Table {
  const rows = (Object.keys(study.intervals) as Key[]).map((key) => ({
    figure: key.toUpperCase(),
    value: study[key],
    ...study.intervals[key],
  }));
  return table('figures.csv', ['figure', 'value', ...ENDS], rows);
}

function scenariosTable(scenarios: ScenarioCost[]): Table {
  const rows = scenarios.map((scenario) => ({ ...scenario, scenario: scenario.name, ...scenario.interval }));
  return table('scenarios.csv', ['scenario', 'probability', 'objective', ...ENDS, 'investment', 'operation'], rows);
}

function stabilityTables({ series }: StabilityStudy): Table[] {
  const spreads = series.flatMap((own) => [
    ...STABILITY_MEASURES.map((measure) => {
      const { mean, sd } = own.intervals[measure];
      return {
        ...own,
        measure,
        ...own[measure],
        meanLower: mean.lower,
        meanUpper: mean.upper,
        sdLower: sd.lower,
        sdUpper: sd.upper,
      };
    }),
    { ...own, measure: 'investment', ...own.investment },
  ]);
  const tests = series.flatMap((own) =>
    own.tests.flatMap((test) => [
      ...STABILITY_MEASURES.map((measure) => ({
        ...own,
        seed: test.seed,
        measure,
        value: test[measure],
        ...test.intervals[measure],
      })),
      { ...own, seed: test.seed, measure: 'investment', value: test.investment },
    ]),
  );
  const builds = series.flatMap((own) => own.builds.map((build) => ({ ...own, ...build, year: build.year ?? 'all' })));
  return [
    table('stability.csv', [...SAMPLER, 'measure', ...SPREAD, 'meanLower', 'meanUpper', 'sdLower', 'sdUpper'], spreads),
    table('tests.csv', [...SAMPLER, 'seed', 'measure', 'value', ...ENDS], tests),
    table('builds.csv', [...SAMPLER, 'year', ...GROUP, ...SPREAD], builds),
  ];
}

function compareTables({ plans }: CompareStudy): Table[] {
  const named = plans.map((plan) => ({
    ...plan,
    plan: plan.label,
    parameters: plan.parameters.join(' + '),
    ...plan.interval,
  }));
  const about = ['plan', 'approach', 'parameters'] as const;
  const amounts = [...GROUP, 'amount', 'difference'] as const;
  const byPeriod = named.flatMap((plan) => plan.byPeriod.map((row) => ({ ...plan, ...row })));
  const byBranch = named.flatMap((plan) => plan.byBranch.map((row) => ({ ...plan, ...row })));
  return [
    table('plans.csv', [...about, 'objective', ...ENDS], named),
    table('builds-by-period.csv', [...about, 'year', ...amounts], byPeriod),
    table('builds-by-branch.csv', [...about, 'year', 'node', 'branch', 'probability', ...amounts], byBranch),
  ];
}

function tablesOf(study: Study): Table[] {
  if (study.study === 'vss') return [figuresTable(study)];
  if (study.study === 'rhvss') return [figuresTable(study), scenariosTable(study.scenarios)];
  if (study.study === 'evpi') return [figuresTable(study), scenariosTable(study.scenarios)];
  return study.study === 'stability' ? stabilityTables(study) : compareTables(study);
}

/** `study.json` first, then the tidy tables. */
export function studyFiles(study: Study): Map<string, string> {
  return new Map([[STUDY_FILE, `${JSON.stringify(study, null, 2)}\n`], ...tablesOf(study)]);
}

const NEEDED_KEYS: Record<StudyKind, string[]> = {
  vss: ['intervals'],
  rhvss: ['intervals', 'scenarios', 'rollingHorizon', 'stochastic'],
  evpi: ['intervals', 'scenarios'],
  stability: ['reference', 'series'],
  compare: ['periods', 'plans'],
};

/** The study in the text of a `study.json`. */
export function readStudy(text: string, file: string): Study {
  let saved: Record<string, unknown> = {};
  try {
    saved = Object(JSON.parse(text.replace(/^\uFEFF/, ''))) as typeof saved;
  } catch {
    // Refused below, as any other damage is.
  }
  const { formatVersion, study } = saved;
  refuseNewerFormat('study', formatVersion, STUDY_FORMAT_VERSION, file);
  const needed = Object.entries(NEEDED_KEYS).find(([kind]) => kind === study)?.[1];
  if (
    formatVersion !== STUDY_FORMAT_VERSION ||
    !needed ||
    [...needed, 'notes'].some((key) => !(saved[key] instanceof Object))
  ) {
    throw new InputError('This file is damaged, or was not written by Centrecut. Run the study again to replace it.', {
      file,
    });
  }
  return saved as unknown as Study;
}
