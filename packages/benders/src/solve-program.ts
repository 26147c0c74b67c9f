import { InlineEvaluator, type Evaluator } from '@centrecut/blocks';
import {
  hasIntegers,
  InputError,
  programSize,
  type Cut,
  type Master as OwnMaster,
  type Outcome,
  type Program,
  type SolveOptions,
} from '@centrecut/program';
import { HighsCentre } from './centre/highs-centre.ts';
import { NewtonCentre } from './centre/newton-centre.ts';
import { cutGroups } from './cut-groups.ts';
import { CutStore } from './cut-store.ts';
import { Master } from './master/master.ts';
import type { MasterShape } from './master/master-rows.ts';
import { mergedByNode, type Merged } from './merged-by-node.ts';
import { emptyOutcome, solveWhole } from './monolithic.ts';
import { Oracles } from './oracles/oracles.ts';
import { Progress, type ProgressHooks } from './progress.ts';
import { runSearch } from './search.ts';
import type { Search } from './search-parts.ts';
import { SolverThread } from './solver-thread.ts';
import { Trials } from './trials.ts';

export interface SolveContext extends ProgressHooks {
  /** Solves the blocks of `workingProgram(program, options)`. By default they are solved in this thread. */
  evaluator?: Evaluator;
  /** The records that `onCheckpoint` received, or any prefix of them. */
  resume?: readonly Uint8Array[];
}

/** An undecomposed program with fewer entries is solved before a thread would have started. */
const QUICK_ENTRIES = 2000;
const mergedPrograms = new WeakMap<Program, Merged>();

function working(program: Program, options: SolveOptions): Merged {
  if (options.preset !== 'paper' || options.method === 'monolithic') return { program, restore: (outcome) => outcome };
  const merged = mergedPrograms.get(program) ?? mergedByNode(program);
  mergedPrograms.set(program, merged);
  return merged;
}

/** Without blocks there is nothing to decompose, whatever the options. */
export function isDecomposed({ blocks }: Program, { method }: SolveOptions = {}): boolean {
  return method !== 'monolithic' && blocks.length > 0;
}

/** The program whose blocks an evaluator must solve under these options. */
export function workingProgram(program: Program, options: SolveOptions = {}): Program {
  return working(program, options).program;
}

function refuseIntegerRecourse({ blocks, templates }: Program): void {
  const integral = templates.map(hasIntegers);
  const block = blocks.find(({ template }) => integral[template]);
  if (!block) return;
  const { integer, colNames } = templates[block.template];
  const example = colNames && integer ? `, such as ${colNames[integer.indexOf(1)]}` : '';
  throw new InputError(
    `Block ${block.name} has integer variables${example}. Benders cuts do not hold for integer recourse, and relaxing it would give a wrong answer: use --method monolithic.`,
  );
}

/** Integer variables get whole bounds, so that rounding a point keeps it within them. */
function shapeOf(
  { cost, colLower, colUpper, rowLower, rowUpper, matrix, integer, offset }: OwnMaster,
  store: CutStore,
): MasterShape {
  const bounds = {
    colLower: colLower.map((bound, j) => (integer?.[j] ? Math.ceil(bound - 1e-9) : bound)),
    colUpper: colUpper.map((bound, j) => (integer?.[j] ? Math.floor(bound + 1e-9) : bound)),
  };
  return {
    own: { cost, ...bounds, rowLower, rowUpper, matrix, integer },
    offset,
    groupLinks: store.groups.map(({ links }) => links),
  };
}

/** Hinted cuts enter in rounds of one for each block, as found cuts do. */
function addHintedCuts(program: Program, store: CutStore): void {
  const rounds: Cut[][] = [];
  const counts = new Int32Array(program.blocks.length);
  for (const cut of program.hints?.cuts ?? []) (rounds[counts[cut.block]++] ??= []).push(cut);
  for (const round of rounds) store.addRound(round, program.hints?.plan ?? program.master.cost.map(() => 0));
}

/** Solves the blocks once more at the best plan, for what is too large to ask for in every iteration. */
async function withDetail(
  outcome: Outcome,
  { trials, store, progress }: Search,
  { hourly, keepHints }: SolveOptions,
  signal?: AbortSignal,
): Promise<Outcome> {
  const { plan, blocks } = outcome;
  if (!plan || !blocks || !(hourly || keepHints)) return outcome;
  // After Ctrl-C or `cancel` the user wants the run over.
  const answers = await trials
    .solveAll({ mode: hourly ? 'hourly' : 'cut', point: plan, withBasis: keepHints }, signal)
    .catch((error: unknown) => {
      if (!signal?.aborted) throw error;
    });
  if (!answers) return outcome;
  return {
    ...outcome,
    result: { ...outcome.result, blockSolves: progress.blockSolves },
    blocks: hourly
      ? answers.map(({ status, value, outputs, columns, rowDuals }, b) =>
          status === 'optimal' ? { value, outputs, columns, rowDuals } : blocks[b],
        )
      : blocks,
    ...(keepHints && { hints: { plan, cuts: store.blockCuts(), bases: answers.map(({ basis }) => basis ?? null) } }),
  };
}

async function solveByBenders(
  program: Program,
  options: SolveOptions,
  context: SolveContext & { evaluator: Evaluator },
): Promise<Outcome> {
  const asPublished = options.preset === 'paper';
  const store = new CutStore(program, cutGroups(program, options.cutGroups ?? (asPublished ? Infinity : undefined)));
  const shape = shapeOf(program.master, store);
  const progress = new Progress(program, options, context, store);
  const master = new Master(shape, store, progress.signal);
  const Centre = (options.centre ?? (asPublished ? 'highs' : 'newton')) === 'highs' ? HighsCentre : NewtonCentre;
  const search: Search = {
    program,
    store,
    master,
    progress,
    asPublished,
    trials: new Trials(
      program,
      context.evaluator,
      store,
      progress,
      asPublished ? undefined : Oracles.of(program, options.oracles),
    ),
    stabiliserFor: (fixed) => (options.stabilisation === 'none' ? undefined : new Centre(shape, store, fixed)),
  };
  try {
    progress.replay(context.resume ?? []);
    if (progress.iterations === 0) {
      store.addFloors();
      addHintedCuts(program, store);
    }
    const ending = await runSearch(search, context.signal);
    await progress.record();
    return await withDetail(progress.outcome(ending), search, options, context.signal);
  } finally {
    master.close();
    progress.close();
  }
}

async function solveUndecomposed(
  program: Program,
  options: SolveOptions,
  signal = new AbortController().signal,
): Promise<Outcome> {
  const started = performance.now();
  const { entries, integers } = programSize(program);
  if (entries < QUICK_ENTRIES && integers < 16 && !signal.aborted) return solveWhole(program, options);
  const thread = new SolverThread();
  try {
    return (
      (await thread.run<Outcome>({ kind: 'whole', program, options }, signal, integers > 0)) ??
      emptyOutcome('cancelled', (performance.now() - started) / 1000)
    );
  } finally {
    thread.close();
  }
}

/** The one engine behind every solve, local or on a cluster. */
export async function solveProgram(
  original: Program,
  options: SolveOptions = {},
  context: SolveContext = {},
): Promise<Outcome> {
  if (!isDecomposed(original, options)) return solveUndecomposed(original, options, context.signal);
  refuseIntegerRecourse(original);
  const merged = working(original, options);
  let inline: InlineEvaluator | undefined;
  const evaluator = context.evaluator ?? (inline = new InlineEvaluator(merged.program));
  try {
    return merged.restore(await solveByBenders(merged.program, options, { ...context, evaluator }));
  } finally {
    inline?.dispose();
  }
}
