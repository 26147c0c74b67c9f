import type { BlockOutcome, Multipliers, Outcome } from '@centrecut/program';
import type { DualArchive } from '../cuts/dual-archive.ts';
import type { Observer } from '../loop/decomposition.ts';
import type { Region } from '../loop/region.ts';
import type { Evaluation, Subproblems } from '../loop/subproblems.ts';
import type { Proof } from '../master/requests.ts';
import { withIntegersAt } from '../mip/tightening.ts';
import { Polish } from '../polish/polish.ts';
import type { Bounds } from '../progress/bounds.ts';
import { OPTIMAL, STALLED, type Conclusion, type Contradiction } from '../progress/ending.ts';
import { MASTER } from '../tuning.ts';
import type { Benders, BendersParts } from './benders.ts';
import { certifiedDuals, dualSolution, hasDuals, proveWithDuals } from './dual-solution.ts';

export interface FinalParts extends BendersParts {
  subproblems: Subproblems;
  archive?: DualArchive;
}

type Solution = Omit<Outcome, 'result' | 'history'> & { ending: Conclusion };

/** Work after the search is no iteration of it, and heeds only the clock and Ctrl-C. */
function unlogged({ limits }: FinalParts): Observer {
  return { iterations: 0, beforeIteration: async () => limits.reached() };
}

/** The LP that the incumbent's integers leave, to be bounded within the gap. */
function incumbentRegion({ decomposition, bounds }: FinalParts): Region {
  const { own } = decomposition.shape;
  const start = bounds.incumbent!.plan;
  const settled = (lower: number, upper: number): boolean => upper - lower <= bounds.tolerance(upper);
  const expectedGap = 4 * bounds.tolerance(bounds.upper);
  return { box: withIntegersAt(own, start), upper: () => bounds.upper, settled, start, expectedGap };
}

function hasIntegersOf({ program, bounds }: FinalParts, plan?: Float64Array): boolean {
  return plan?.every((value, j) => !program.master.integer?.[j] || value === bounds.incumbent!.plan[j]) ?? false;
}

/** The cuts describe the region already, so its level follows from its cost, however weak the first bound is. */
async function proofOf(parts: FinalParts, region: Region, found: Bounds): Promise<Proof | undefined> {
  return (await parts.decomposition.search({ ...region, expectedGap: undefined }, found, unlogged(parts))).proof;
}

/** A bound within the gap on the LP that the incumbent's integers leave. Plans found on the way go to `found`. */
async function incumbentProof(parts: FinalParts, known: Proof | undefined, found: Bounds): Promise<Proof | undefined> {
  const region = incumbentRegion(parts);
  if (known && hasIntegersOf(parts, known.vertex) && region.settled(known.bound, region.upper())) return known;
  const upper = (): number => Math.min(region.upper(), found.upper);
  return proofOf(parts, { ...region, upper }, found);
}

/** The relaxation's bound, with the duals behind it where those are kept. */
async function relaxationProof(
  parts: FinalParts,
  known: Proof | undefined,
  finished: boolean,
): Promise<Proof | undefined> {
  const { bounds } = parts;
  const upper = (): number => bounds.relaxedUpper;
  const settled = (lower: number, cost: number): boolean => cost - lower <= bounds.tolerance(cost);
  const region = { upper, settled, start: bounds.incumbent?.plan, expectedGap: 4 * bounds.tolerance(upper()) };
  // A checkpoint keeps a bound's value, and not its proof.
  const behind = bounds.lower - (known?.bound ?? -Infinity) > MASTER.accuracy * bounds.tolerance(upper());
  const lost = finished && behind && !bounds.branched && !(known && settled(known.bound, upper()));
  return withDuals(parts, lost ? await proofOf(parts, region, bounds.afresh()) : known, region, finished);
}

/** Puts a clean plan in the incumbent's place, if there is one within the gap. */
async function polish(parts: FinalParts, vertex: Float64Array): Promise<void> {
  const { settings, subproblems, bounds, observer } = parts;
  // The round that tests a plan also brings its details.
  const mode = settings.hourly || settings.certificate ? 'hourly' : 'outputs';
  const evaluate = (point: Float64Array): Promise<Evaluation | undefined> =>
    subproblems.evaluateAfterwards({ mode, point });
  const clean = await new Polish({ ...parts, evaluate, iterations: observer.iterations }, vertex).run();
  bounds.incumbent = clean ?? bounds.incumbent;
}

/** The proof as it is, where the duals behind it are at hand; else one that is found anew, if the run may go on. */
async function withDuals(
  parts: FinalParts,
  proof: Proof | undefined,
  region: Region,
  finished: boolean,
): Promise<Proof | undefined> {
  if (!parts.archive || (proof && hasDuals(proof))) return proof;
  const observer = finished ? unlogged(parts) : { iterations: 0, beforeIteration: async () => STALLED };
  return proveWithDuals(parts.program, parts.decomposition, parts, { region, gap: parts.bounds.gap, observer });
}

/** The blocks once more at the plan, for what is too large to ask for in every iteration. */
async function details({
  settings,
  subproblems,
  decomposition,
  bounds,
}: FinalParts): Promise<Pick<Outcome, 'blocks' | 'hints'>> {
  const { plan, blocks } = bounds.incumbent!;
  const { hourly, certificate, keepHints } = settings;
  const needsColumns = (hourly || certificate) && !blocks.every(({ columns }) => columns);
  if (!needsColumns && !keepHints) return { blocks };
  const last = await subproblems.evaluateAfterwards({
    mode: needsColumns ? 'hourly' : 'cut',
    point: plan,
    withBasis: keepHints,
  });
  const bases = last?.answers.map(({ basis }) => basis ?? null);
  return {
    blocks: (needsColumns && last?.feasible?.blocks) || blocks,
    ...(keepHints && bases && { hints: { plan, cuts: decomposition.cuts.blockCuts(), bases } }),
  };
}

/** The dual solution of the LP with the plan's integers fixed. Without an archive, only the master's part. */
async function prices(
  parts: FinalParts,
  { integers }: Benders,
  known: Proof | undefined,
  finished: boolean,
): Promise<Partial<Multipliers>> {
  const { program, bounds, archive, settings } = parts;
  let proof = known;
  if (integers) {
    const { plan, masterDuals, blocks } = integers.undecomposed ?? {};
    if (hasIntegersOf(parts, plan) && masterDuals)
      return { master: masterDuals, blocks: settings.hourly ? blocks!.map(({ rowDuals }) => rowDuals!) : undefined };
    if (finished) proof = await incumbentProof(parts, known, bounds.afresh());
    if (settings.hourly) proof = await withDuals(parts, proof, incumbentRegion(parts), finished);
  }
  return archive && proof && settings.hourly ? dualSolution(program, archive, proof) : { master: proof?.duals.rows };
}

/** After the search: a clean plan, the blocks at it, its prices, and the multipliers that prove the bound. */
export async function finalSolution(
  parts: FinalParts,
  benders: Benders,
  ending: Conclusion,
): Promise<Solution | { ending: Contradiction }> {
  const { program, settings, bounds, archive } = parts;
  if (ending.status === 'infeasible' || ending.status === 'unbounded') return { ending };
  const finished = ending.status === 'optimal';
  const needsRelaxation = settings.certificate || !benders.integers;
  const relaxation = needsRelaxation ? await relaxationProof(parts, benders.proof, finished) : undefined;
  const certified = settings.certificate && relaxation ? certifiedDuals(program, archive!, relaxation) : undefined;
  const { multipliers, bound = -Infinity } = certified ?? {};
  // A certificate proves no more than its own multipliers do.
  if (settings.certificate && !benders.integers) bounds.lower = bound;
  else if (settings.certificate) bounds.branched ||= bounds.lower > bound;
  if (!bounds.incumbent) return { ending, multipliers };
  const { integers } = benders;
  let proof = integers ? integers.incumbentProof : relaxation;
  if (settings.polish && finished && bounds.converged) {
    // The undecomposed MIP's plan is a vertex itself.
    const isVertex = hasIntegersOf(parts, integers?.undecomposed?.plan);
    if (integers && !isVertex) proof = await incumbentProof(parts, proof, bounds);
    const vertex = isVertex ? integers!.undecomposed!.plan : proof?.vertex;
    if (vertex) await polish(parts, vertex);
  }
  const duals = (integers ? undefined : multipliers) ?? (await prices(parts, benders, proof, finished));
  if (bounds.contradiction) return { ending: bounds.contradiction };
  const { blocks, hints } = await details(parts);
  const priced = (block: BlockOutcome, b: number): BlockOutcome =>
    settings.hourly && duals.blocks && block.columns ? { ...block, rowDuals: duals.blocks[b] } : block;
  const last = bounds.converged ? OPTIMAL : finished ? (parts.limits.reached() ?? STALLED) : ending;
  return {
    ending: last,
    plan: bounds.incumbent.plan,
    blocks: blocks!.map(priced),
    masterDuals: duals.master,
    multipliers,
    hints,
  };
}
