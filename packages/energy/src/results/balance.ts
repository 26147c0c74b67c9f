import type { BlockOutcome } from '@centrecut/program';
import { amountAt, sumOf } from '../model/amount.ts';
import type { ActivityMetadata, BlockMetadata, BusMetadata, CaseMetadata, OperationMetadata } from './metadata.ts';
import type { Flow } from './summary.ts';

/** Below this, a number of MW, MWh or tonnes is the solver's rounding. */
export const NEGLIGIBLE = 1e-6;

/** What is not taken of the energy on offer, where that is more than the rounding of two large sums. */
export function unused(offered: number, taken: number): number {
  return Math.abs(offered - taken) <= NEGLIGIBLE * Math.max(1, taken) ? 0 : offered - taken;
}

export interface BalanceLine {
  flow: Flow;
  name: string;
  group: string;
  /** Positive for what the bus gains. */
  value: number;
}

/** An outcome that has a plan. */
export interface Solved {
  plan: Float64Array;
  blocks: BlockOutcome[];
  masterDuals?: Float64Array;
}

/** Some of a node's operation: one hour, or a weighted sum of hours. */
export interface Interval {
  plan: Float64Array;
  activity: (index: number) => number;
  /** What a load of 1 MW with this profile comes to. */
  load: (profile?: number) => number;
}

export function summedHours(
  blocks: BlockMetadata[],
  solved: Solved,
  weightOf: (block: BlockMetadata) => number,
): Interval {
  const hoursOf = ({ hours, profiles }: BlockMetadata, profile?: number): number =>
    profile === undefined ? hours : sumOf(profiles[profile], (value) => value);
  const sums = new Float64Array(blocks.length > 0 ? solved.blocks[blocks[0].index].outputs.length : 0);
  for (const block of blocks) {
    const [weight, { outputs }] = [weightOf(block), solved.blocks[block.index]];
    for (let k = 0; k < sums.length; k++) sums[k] += weight * outputs[k];
  }
  return {
    plan: solved.plan,
    activity: (activity) => sums[activity],
    load: (profile) => sumOf(blocks, (block) => weightOf(block) * hoursOf(block, profile)),
  };
}

/** A node's year, in the mean of its short-term scenarios. */
export function meanYear({ blocks }: OperationMetadata, solved: Solved): Interval {
  return summedHours(blocks, solved, ({ probability, weight }) => probability * weight);
}

const OWN_FLOWS: Partial<Record<ActivityMetadata['kind'], Flow>> = {
  charge: 'charge',
  discharge: 'discharge',
  shed: 'shed',
  curtail: 'given-up',
  'shift-away': 'shifted-away',
  'shift-back': 'shifted-back',
};

function flowOf({ kind }: ActivityMetadata, rate: number): Flow {
  if (kind === 'flow' || kind === 'reverse-flow') return rate > 0 ? 'import' : 'export';
  return OWN_FLOWS[kind] ?? (rate > 0 ? 'production' : 'consumption');
}

/** The values of `balanceOf`, in its order. */
export function balanceValues({ flows, loads, spill }: BusMetadata, interval: Interval): number[] {
  const values = flows.map(({ activity, rate }) => rate * interval.activity(activity));
  for (const { amount, profile } of loads) values.push(-amountAt(amount, interval.plan) * interval.load(profile));
  if (spill) values.push(-sumOf(values, (value) => value));
  return values;
}

/** All that enters and leaves a bus, zeros too. */
export function balanceOf(
  { assets }: CaseMetadata,
  { activities }: OperationMetadata,
  bus: BusMetadata,
  interval: Interval,
): BalanceLine[] {
  const line = (flow: Flow, asset: number | undefined, value: number): BalanceLine => {
    const { name, group } = asset === undefined ? { name: flow, group: flow } : assets[asset];
    return { flow, name, group, value };
  };
  return balanceValues(bus, interval).map((value, k) => {
    if (k >= bus.flows.length + bus.loads.length) return line('spill', undefined, value);
    if (k >= bus.flows.length) return line('demand', bus.loads[k - bus.flows.length].asset, value);
    const { activity, rate } = bus.flows[k];
    return line(flowOf(activities[activity], rate), activities[activity].asset, value);
  });
}
