import type { ResolvedCase } from '@centrecut/energy';
import { BuildTotals, NOTHING_BUILT } from './build-totals.ts';
import { atMost, figureOf, finite, intervalOf, sumOf, UNKNOWN, type Cost } from './cost.ts';
import { branches, onExpectedPath } from './related-cases.ts';
import type { Runner } from './runner.ts';
import { describeSampler, resampled, samplersOf, samplingOf, type SamplerChoice } from './samplers.ts';
import { effortOf, sharedModel, solveCase, type CaseAnswer, type CaseTask, type Decisions } from './solve-case.ts';
import { spreadIntervals, spreadOf } from './statistics.ts';
import {
  STABILITY_MEASURES,
  type BuildSpread,
  type Sampler,
  type StabilityMeasure,
  type StabilitySeries,
  type StabilityStudy,
} from './study.ts';
import type { Findings } from './subject.ts';

export interface StabilityOptions extends SamplerChoice {
  /** Samples drawn for each combination. @defaultValue 30 */
  tests?: number;
  /** Short-term scenarios in the sample that stands for the truth. @defaultValue four times the largest, at least 12 */
  referenceScenarios?: number;
  /** Keep the long-term tree, in place of its expected path. */
  wholeTree?: boolean;
}

export const DEFAULT_TESTS = 30;

interface Test extends Record<StabilityMeasure, Cost> {
  seed: number;
  investment?: number;
  builds?: Decisions['builds'];
}

interface Reference {
  case: Pick<CaseTask, 'resolved' | 'model'>;
  answer: Promise<CaseAnswer>;
}

function byMeasure<T>(valueOf: (measure: StabilityMeasure) => T): Record<StabilityMeasure, T> {
  return {
    inSample: valueOf('inSample'),
    outOfSample: valueOf('outOfSample'),
    referencePlan: valueOf('referencePlan'),
  };
}

async function runTest(
  runner: Runner,
  sample: ResolvedCase,
  name: string,
  reference: Reference,
): Promise<Omit<Test, 'seed'>> {
  runner.expect(effortOf(sample));
  for (const fixed of [sample, reference.case.resolved]) runner.expect(effortOf(fixed, { fixed: true }));
  const small = { resolved: sample, model: sharedModel(sample) };
  const [own, large] = await Promise.all([
    solveCase(runner, { label: name, ...small, keepHints: true }),
    reference.answer,
  ]);
  const costOf = async ({ decisions }: CaseAnswer, task: CaseTask): Promise<Cost> =>
    decisions ? (await solveCase(runner, { ...task, commitment: { decisions } })).cost : UNKNOWN;
  const [outOfSample, referencePlan] = await Promise.all([
    costOf(own, { label: `${name}: its plan on the reference`, ...reference.case, after: large }),
    costOf(large, { label: `${name}: the reference's plan`, ...small, after: own }),
  ]);
  return { inSample: own.cost, outOfSample, referencePlan, investment: own.investment, builds: own.decisions?.builds };
}

function buildSpreads({ tree }: ResolvedCase, tests: Test[]): BuildSpread[] {
  const plans = tests.flatMap(({ builds }) => (builds ? [builds] : []));
  const totals = new BuildTotals(plans);
  const tables = plans.map((builds) => totals.byPeriod(tree, builds));
  return totals.groups.flatMap((about, group) => {
    const inAll = { year: null, values: tables.map((table) => sumOf(table, (amounts) => amounts[group])) };
    const yearly = tree.years.map((year, period) => ({ year, values: tables.map((table) => table[period][group]) }));
    return [inAll, ...yearly]
      .filter(({ values }) => values.some((value) => value > NOTHING_BUILT))
      .map(({ year, values }) => ({ ...about, year, ...spreadOf(values), values }));
  });
}

function seriesOf(resolved: ResolvedCase, sampler: Sampler, tests: Test[]): StabilitySeries {
  return {
    label: describeSampler(sampler),
    ...sampler,
    ...byMeasure((measure) => spreadOf(tests.map((test) => test[measure].upper))),
    investment: spreadOf(tests.map(({ investment }) => investment)),
    intervals: byMeasure((measure) => spreadIntervals(tests.map((test) => test[measure]))),
    tests: tests.map((test) => ({
      seed: test.seed,
      ...byMeasure((measure) => figureOf(test[measure])),
      investment: finite(test.investment),
      intervals: byMeasure((measure) => intervalOf(test[measure])),
    })),
    builds: buildSpreads(resolved, tests),
  };
}

function notesOn({ label, intervals }: StabilitySeries, tests: Test[]): string[] {
  const failures = tests.filter((test) => STABILITY_MEASURES.some((measure) => test[measure].lower === Infinity));
  const hidden = Object.values(intervals).some(({ sd }) => sd.lower === 0 && sd.upper !== 0);
  return [
    ...(failures.length > 0
      ? [
          `With ${label}, ${failures.length} of ${tests.length} tests have an infeasible solve, which the statistics leave out.`,
        ]
      : []),
    ...(hidden
      ? [
          `With ${label}, the gap is too wide to tell a standard deviation from zero. A smaller --gap narrows its interval.`,
        ]
      : []),
  ];
}

/** The reference is drawn with the case's seed, and test k with that seed + k. */
export async function stabilityOfCase(
  runner: Runner,
  given: ResolvedCase,
  options: StabilityOptions,
): Promise<Findings<StabilityStudy>> {
  const resolved = options.wholeTree ? given : onExpectedPath(given);
  const sampling = samplingOf(resolved);
  const samplers = samplersOf(sampling, options);
  const largest = (key: 'seasonHours' | 'scenarios'): number => Math.max(...samplers.map((sampler) => sampler[key]));
  const { tests: count = DEFAULT_TESTS, referenceScenarios = Math.max(12, 4 * largest('scenarios')) } = options;
  const { seed = 1 } = sampling;
  const seeds = Array.from({ length: count }, (_, k) => seed + k + 1);
  const truth: Sampler = { generator: 'random', seasonHours: largest('seasonHours'), scenarios: referenceScenarios };
  const large = resampled(resolved, truth, seed);
  const samples = samplers.map((sampler) => seeds.map((own) => resampled(resolved, sampler, own)));

  runner.expect(effortOf(large));
  const referenceCase = { resolved: large, model: sharedModel(large) };
  const label = `the reference (${describeSampler(truth)})`;
  const reference = { case: referenceCase, answer: solveCase(runner, { label, ...referenceCase, keepHints: true }) };
  const testsOf = (sampler: Sampler, s: number): Promise<Test[]> =>
    Promise.all(
      samples[s].map(async (sample, k) => ({
        seed: seeds[k],
        ...(await runTest(runner, sample, `${describeSampler(sampler)}, test ${k + 1}`, reference)),
      })),
    );
  const [input, tests] = await Promise.all([reference.answer, Promise.all(samplers.map(testsOf))]);
  const series = samplers.map((sampler, s) => seriesOf(resolved, sampler, tests[s]));
  const optimum = tests.flat().reduce((best, { outOfSample }) => atMost(best, outOfSample), input.cost);
  const onPath = branches(given.tree) && !options.wholeTree;
  return {
    study: 'stability',
    reference: { ...truth, seed, objective: figureOf(optimum), interval: intervalOf(optimum) },
    series,
    notes: [
      ...(onPath ? ['The long-term parameters follow their expected path. --whole-tree keeps the tree.'] : []),
      ...series.flatMap((own, s) => notesOn(own, tests[s])),
    ],
    input,
  };
}
