import { InlineEvaluator, type Evaluator } from '@centrecut/blocks';
import { hasIntegers, InputError, type Outcome, type Program, type SolveOptions } from '@centrecut/program';
import { isChained, solveChained } from './chains/index.ts';
import type { SolveContext } from './context.ts';
import { namedSolution } from './results/result-of.ts';
import { stallOf } from './results/stall.ts';
import { settingsOf } from './settings.ts';
import { solveByBenders } from './stages/solve-by-benders.ts';
import { mergedByNode } from './transforms/merged-by-node.ts';
import { scaled } from './transforms/scaling.ts';
import { solveUndecomposedOnThread } from './undecomposed/on-thread.ts';

type Working = ReturnType<typeof scaled>;

/** An evaluator and the engine both ask for it, and must get the same. By whether nodes are merged. */
const workingPrograms = [new WeakMap<Program, Working>(), new WeakMap<Program, Working>()];

function working(original: Program, options: SolveOptions): Working {
  const merges = isDecomposed(original, options) && settingsOf(options).mergeNodes;
  const known = workingPrograms[Number(merges)];
  if (!known.has(original)) {
    const merged = merges ? mergedByNode(original) : undefined;
    const { program, factors, ...back } = scaled(merged?.program ?? original);
    const restore = (outcome: Outcome): Outcome => merged?.restore(back.restore(outcome)) ?? back.restore(outcome);
    known.set(original, { program, factors, restore });
  }
  return known.get(original)!;
}

/** Without blocks there is nothing to decompose, whatever the options. */
export function isDecomposed({ blocks }: Program, { method }: SolveOptions = {}): boolean {
  return method !== 'monolithic' && blocks.length > 0;
}

/** The program whose blocks an evaluator must solve under these options: scaled, and perhaps with nodes merged. */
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

function openInline(program: Program): Evaluator & { close(): void } {
  const inline = new InlineEvaluator(program);
  return { evaluate: (request, signal) => inline.evaluate(request, signal), close: () => {} };
}

async function solveWorking(
  { program, factors }: Working,
  options: SolveOptions,
  context: SolveContext,
): Promise<Outcome> {
  const settings = settingsOf(options);
  if (!isDecomposed(program, options)) return solveUndecomposedOnThread(program, settings, context.signal);
  const opened = context.evaluator ? undefined : (context.open ?? openInline)(program);
  try {
    return await solveByBenders(program, settings, { ...context, evaluator: (context.evaluator ?? opened)! }, factors);
  } finally {
    opened?.close();
  }
}

async function solveAsGiven(program: Program, options: SolveOptions, context: SolveContext): Promise<Outcome> {
  if (isDecomposed(program, options)) refuseIntegerRecourse(program);
  const transformed = working(program, options);
  return transformed.restore(await solveWorking(transformed, options, context));
}

/** The one engine behind every solve, local or on a cluster. */
export async function solveProgram(
  program: Program,
  options: SolveOptions = {},
  context: SolveContext = {},
): Promise<Outcome> {
  const outcome = await (isChained(program, options)
    ? solveChained(program, options, context, solveAsGiven)
    : solveAsGiven(program, options, context));
  const { result, plan } = outcome;
  const stall = result.stall && stallOf(program);
  const solution = namedSolution(program, plan);
  return { ...outcome, result: { ...result, solution, ...(stall && { stall, diagnosis: stall.message }) } };
}
