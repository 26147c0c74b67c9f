import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { loadInput } from '@centrecut/api';
import { relativeGap, type Program } from '@centrecut/program';
import { measurePlan } from '@centrecut/verify';
import { centrecut } from '../../test/support/centrecut.ts';
import type { Bracket } from '../measure.ts';

/** Centrecut's default. */
export const GAP = 1e-3;

/** An undecomposed program, as the peers and the verifier get it. */
export interface Contest {
  file: string;
  program: Program;
  /** Whether Centrecut read this same file, so that the peers' reading counts too. */
  sameFile: boolean;
  /** Where the optimum is proven to lie. */
  optimum: Bracket;
  gap: number;
  folder: string;
}

export interface PeerRun {
  name: string;
  /** A peer that gave up, or whose cost is wrong, has no time that could be compared. */
  ending: 'finished' | 'timed out' | 'failed';
  seconds: number;
}

/** What the verifier finds in a plan. */
export interface MeasuredPlan {
  error: number;
  broken: number;
  worstRow: number;
}

/** Writes an input as one program for the peers. Neither writing nor reading that counts against them. */
export async function contestOn(args: string[], optimum: Bracket, folder: string): Promise<Contest> {
  const file = join(folder, 'undecomposed.mps');
  const { status, stderr } = await centrecut(['export', ...args, '--mps', file], folder);
  if (status !== 0) throw new Error(stderr);
  const { program } = await loadInput(file);
  return { file, program, sameFile: false, optimum, gap: GAP, folder };
}

/** By how much a cost lies outside the bracket, as a signed share. */
export function costError(cost: number, [low, high]: Bracket): number {
  return cost < low ? -relativeGap(low, cost) : cost > high ? relativeGap(high, cost) : 0;
}

/** Measures the values that a peer has left in this file, if any, and removes it. */
export function planIn(file: string, { program, optimum }: Contest): MeasuredPlan | undefined {
  const values = existsSync(file) ? new Float64Array(new Uint8Array(readFileSync(file)).buffer) : undefined;
  rmSync(file, { force: true });
  if (values?.length !== program.master.cost.length) return undefined;
  const { objective, broken, worstRow } = measurePlan(program, values);
  return { error: costError(objective, optimum), broken, worstRow };
}

export function describePlan(plan?: MeasuredPlan): string {
  if (!plan) return 'no plan';
  const { error, broken, worstRow } = plan;
  return `cost ${(100 * error).toPrecision(2)}% outside the bounds, ${broken} rows broken, the worst by ${worstRow.toPrecision(2)}`;
}

/** The quickest that finished; or else one that timed out, whose time is a lower limit; or else a failure. */
export function quickest(runs: readonly PeerRun[]): PeerRun {
  const rank = ({ ending }: PeerRun): number => ['finished', 'timed out', 'failed'].indexOf(ending);
  return runs.toSorted((a, b) => rank(a) - rank(b) || a.seconds - b.seconds)[0];
}

/** How much sooner Centrecut was, in words. Below 1× it lost. */
export function lead({ name, ending, seconds }: PeerRun, ours: number): string {
  if (ending === 'failed') return `no ratio, as ${name} failed`;
  return `${ending === 'timed out' ? 'over ' : ''}${(seconds / ours).toFixed(1)}× (${name}${ending === 'timed out' ? ' timed out' : ''})`;
}
