import type { Assumptions, CostPart } from '@centrecut/energy';
import type { Status } from '@centrecut/program';

/*
 * What the studies find, as plain JSON: what `assess --json` prints and `study.json` holds. Money is in the input's own
 * units and sense. A figure is null where it does not exist or was not reached; `notes` then says why.
 */

export const STUDY_FILE = 'study.json';
export const STUDY_FORMAT_VERSION = 1;

/** What the solves' bounds prove about a figure: lower ≤ its exact value ≤ upper. Null is no bound on that side. */
export interface Interval {
  lower: number | null;
  upper: number | null;
}

/** `unknown`: the gap is too wide to tell the figure from zero. `infinite`: the simpler plan is infeasible. */
export type Sign = 'positive' | 'zero' | 'unknown' | 'infinite';

/** Where a plan that was made for expected values cannot be carried out. */
export interface Infeasibility {
  /** Nodes of the long-term tree, or scenarios of an SMPS problem; the first few where there are many. */
  nodes: string[];
  reason: string;
}

interface Common {
  formatVersion: typeof STUDY_FORMAT_VERSION;
  /** The input's. */
  name: string;
  /** Absent for a program with no energy meaning. */
  currency?: string;
  sense: 'minimise' | 'maximise';
  /** `optimal` once every solve has reached its gap. `infeasible` and `unbounded` are said of the input itself. */
  status: Status;
  /** Sentences that belong beside the figures. */
  notes: string[];
  /** How many programs were solved, and how many of those in an earlier, interrupted run. */
  solves: number;
  resumedSolves: number;
  seconds: number;
  /** Of a case or an EMPIRE dataset. */
  assumptions?: Assumptions;
}

export type Uncertainty = 'short' | 'long' | 'both';

/** One part of the cost, under the plan that was made for expected values and under the stochastic plan. */
export interface PartOfDifference {
  part: CostPart;
  simple: number;
  stochastic: number;
}

export interface VssStudy extends Common {
  study: 'vss';
  /** Absent for SMPS input. */
  uncertainty?: Uncertainty;
  /** The optimum with every uncertain number at its mean. */
  ev: number | null;
  /** What that plan costs under uncertainty. */
  eev: number | null;
  /** The optimum of the stochastic program. */
  sp: number | null;
  /** EEV − SP; the other way round when maximising. */
  vss: number | null;
  vssPercentOfEev: number | null;
  vssPercentOfSp: number | null;
  intervals: Record<'ev' | 'eev' | 'sp' | 'vss', Interval>;
  sign: Sign;
  /** Of EEV and SP, for a case where they differ. */
  parts?: PartOfDifference[];
  infeasible?: Infeasibility;
}

/** A cost in two parts. `investment` is all that the plan itself fixes: builds, upkeep, retrofits, fields' revenue. */
export interface CostSplit {
  objective: number | null;
  investment: number | null;
  operation: number | null;
}

export interface ScenarioCost extends CostSplit {
  name: string;
  probability: number;
  interval: Interval;
}

export interface RhvssStudy extends Common {
  study: 'rhvss';
  /** The expected cost of planning for expected values anew at each branching. */
  erhev: number | null;
  sp: number | null;
  /** ERHEV − SP. */
  rhvss: number | null;
  rhvssPercentOfErhev: number | null;
  rhvssPercentOfSp: number | null;
  intervals: Record<'erhev' | 'sp' | 'rhvss', Interval>;
  sign: Sign;
  /** The rolling horizon's cost in each long-term scenario. */
  scenarios: ScenarioCost[];
  rollingHorizon: CostSplit;
  stochastic: CostSplit;
  /** Of ERHEV and SP, where they differ. */
  parts?: PartOfDifference[];
  infeasible?: Infeasibility;
}

export interface EvpiStudy extends Common {
  study: 'evpi';
  /** What is foreseen. Absent for SMPS input. */
  uncertainty?: Uncertainty;
  /** Wait and see: the mean of the scenarios' own optima. */
  ws: number | null;
  sp: number | null;
  /** SP − WS; the other way round when maximising. */
  evpi: number | null;
  evpiPercentOfSp: number | null;
  intervals: Record<'ws' | 'sp' | 'evpi', Interval>;
  sign: Sign;
  /** Each scenario's own optimum. There may be tens of thousands. */
  scenarios: ScenarioCost[];
}

/** Amounts are only added up within one of these. */
export interface TechnologyGroup {
  group: string;
  /** `generator`, `converter`, `storage` or `link`; `retrofit` and `abandon` count yes/no decisions. */
  kind: string;
  carrier: string;
  /** `MW`, `MWh` or `count`. */
  unit: string;
}

/** Over the tests that gave a value. `sd` is the sample standard deviation, and `relativeSd` is sd / |mean|. */
export interface Spread {
  count: number;
  mean: number | null;
  sd: number | null;
  relativeSd: number | null;
}

export const STABILITY_MEASURES = ['inSample', 'outOfSample', 'referencePlan'] as const;
/**
 * - `inSample`: a small sample's optimum.
 * - `outOfSample`: that sample's plan, costed on the large reference sample.
 * - `referencePlan`: the reference sample's plan, costed on the small sample.
 */
export type StabilityMeasure = (typeof STABILITY_MEASURES)[number];

export interface StabilityTest extends Record<StabilityMeasure, number | null> {
  seed: number;
  /** The part of `inSample` that the plan itself fixes. */
  investment: number | null;
  intervals: Record<StabilityMeasure, Interval>;
}

export interface Sampler {
  generator: 'random' | 'moment-matching';
  seasonHours: number;
  scenarios: number;
}

export interface BuildSpread extends TechnologyGroup, Spread {
  /** Null for all periods together. */
  year: number | null;
  /** The expected amount decided, in each test that found a plan. */
  values: number[];
}

export interface StabilitySeries extends Sampler, Record<StabilityMeasure | 'investment', Spread> {
  /** Such as `random, 3 × 96 h`. */
  label: string;
  tests: StabilityTest[];
  /** For each measure's mean and standard deviation. */
  intervals: Record<StabilityMeasure, Record<'mean' | 'sd', Interval>>;
  builds: BuildSpread[];
}

export interface StabilityStudy extends Common {
  study: 'stability';
  /** The large sample that stands for the true distribution. */
  reference: Sampler & { seed: number; objective: number | null; interval: Interval };
  series: StabilitySeries[];
}

export interface PeriodBuild extends TechnologyGroup {
  year: number;
  amount: number;
  /** Less the deterministic plan's amount in that year. */
  difference: number;
}

export interface BranchBuild extends PeriodBuild {
  node: string;
  /** Empty before the first branching. */
  branch: string;
  probability: number;
}

export interface ComparedPlan {
  /** Unique, such as `deterministic` or `stochastic: co2-cap + demand`. */
  label: string;
  approach: 'deterministic' | 'stochastic' | 'rolling-horizon';
  /** What is uncertain; none for the deterministic plan. */
  parameters: string[];
  /** Its expected cost on its own tree. */
  objective: number | null;
  interval: Interval;
  /** What is decided, in the mean over each year's nodes. Rows that are nothing in both plans are left out. */
  byPeriod: PeriodBuild[];
  byBranch: BranchBuild[];
  infeasible?: Infeasibility;
}

export interface CompareStudy extends Common {
  study: 'compare';
  periods: number[];
  /** The deterministic plan comes first. */
  plans: ComparedPlan[];
}

export type Study = VssStudy | RhvssStudy | EvpiStudy | StabilityStudy | CompareStudy;
export type StudyKind = Study['study'];
