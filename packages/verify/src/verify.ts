import { closeSync, openSync } from 'node:fs';
import { programSize, relativeGap, type Master, type Program, type Result } from '@centrecut/program';
import { BoundCheck } from './bound-check.ts';
import { programFingerprint, readCertificate, type Certificate, type Header } from './certificate-file.ts';
import { blockPart, masterPart } from './part.ts';
import { PlanCheck } from './plan-check.ts';
import { ABSOLUTE, AGREEMENT, FEASIBILITY } from './tolerances.ts';

const MOST_PROBLEMS = 20;

/** Whether a result holds. The figures are recomputed, in the input's own units and sense. */
export interface Verdict {
  holds: boolean;
  /** The first few reasons why it does not. */
  problems: string[];
  /** The cost of the certificate's plan; null where it has none. */
  objective: number | null;
  /** What weak duality proves. With integers, that is a bound of the relaxation. */
  bound: number | null;
  /** With `branch-and-bound`, the result's bound is stronger than `bound`, and the difference was not checked. */
  boundRestsOn: 'duality' | 'branch-and-bound';
  /** The most by which the plan misses a row, as a share of that row's terms. */
  largestMiss: number;
}

type Fail = (problem: string) => void;

/** In the input's own units. `rounding` is what a plain sum of the cost's terms may be off by. */
interface Recomputed extends Pick<Verdict, 'objective' | 'bound' | 'largestMiss'> {
  rounding: number;
  neglected: number;
  plan?: Float64Array;
}

/** One pass over the undecomposed program, with one block in memory at a time. */
function recompute(program: Program, { values, multipliers }: Certificate, fail: Fail): Recomputed {
  const master = masterPart(program);
  const [planCheck, boundCheck] = [new PlanCheck(fail), new BoundCheck(master, fail)];
  const plan = values?.(master.cost.length);
  const masterMultipliers = multipliers?.(master.rowLower.length);
  if (plan) planCheck.add(master, plan);
  for (let index = 0; index < program.blocks.length; index++) {
    const block = blockPart(program, index);
    const x = values && planCheck.add(block, values(block.cost.length));
    if (multipliers) boundCheck.addBlock(block, multipliers(block.rowLower.length), x);
  }
  if (masterMultipliers) boundCheck.addMaster(masterMultipliers, plan);
  for (const sum of [planCheck.cost, boundCheck.bound]) sum.add(0, program.master.offset, 1);
  const scale = program.objectiveScale;
  return {
    plan,
    objective: values ? scale * planCheck.cost.value(0) : null,
    bound: multipliers ? scale * boundCheck.bound.value(0) : null,
    largestMiss: planCheck.largestMiss,
    rounding: Math.abs(scale) * 8 * Number.EPSILON * planCheck.cost.terms[0],
    neglected: Math.abs(scale) * boundCheck.neglected,
  };
}

function checkSolution({ colNames, budget }: Master, plan: Float64Array | undefined, result: Result, fail: Fail): void {
  const stated = new Map<string, unknown>(Object.entries(Object(result.solution) as object));
  for (const [j, name] of colNames.entries()) {
    if (!plan || budget[j]) continue;
    const value = stated.has(name) ? stated.get(name) : 0;
    if (value !== plan[j])
      fail(`The solution has ${JSON.stringify(value)} for "${name}", but the certificate has ${plan[j]}.`);
    stated.delete(name);
  }
  for (const name of stated.keys()) fail(`The solution has "${name}", which is no variable of the certificate's plan.`);
}

/** A weaker bound would still be true, so only this comparison shows that it is not the one that the solve found. */
function checkUnaltered(header: Header, result: Result, fail: Fail): void {
  for (const key of ['status', 'objective', 'bound'] as const) {
    const [now, then] = [result[key], header.result?.[key]].map((value) => JSON.stringify(value));
    if (now !== then) fail(`The result's ${key} is ${now}, but the certificate was written for ${then}.`);
  }
}

function checkGap({ status, objective, bound, gap }: Result, targetGap: number, fail: Fail): void {
  const actual = objective === null || bound === null ? null : relativeGap(objective, bound);
  const agrees = actual === null || gap === null ? gap === actual : Math.abs(gap - actual) <= ABSOLUTE;
  if (!agrees) fail(`The result's gap is ${gap}, but its objective and bound give ${actual}.`);
  if (status === 'optimal' && !(actual !== null && actual <= targetGap + AGREEMENT)) {
    fail(`The status is optimal, but the gap is ${actual} where ${targetGap} was asked for.`);
  }
}

/** Holds the result's cost and bound against the recomputed ones, and returns what its bound rests on. */
function checkFigures(program: Program, result: Result, found: Recomputed, fail: Fail): Verdict['boundRestsOn'] {
  const { objective, bound } = result;
  /** Whether a is no more than b, for a minimisation, but for rounding. */
  const isWithin = (a: number, b: number, share = AGREEMENT): boolean =>
    Number.isFinite(a - b) &&
    Math.sign(program.objectiveScale) * (a - b) <= share * Math.abs(b) + found.rounding + ABSOLUTE;
  if (objective === null || found.objective === null) {
    if (objective !== found.objective) fail(`The ${objective === null ? 'result' : 'certificate'} lacks the plan.`);
  } else if (!isWithin(objective, found.objective) || !isWithin(found.objective, objective)) {
    fail(`The result's objective is ${objective}, but the plan costs ${found.objective}.`);
  }
  if (bound === null) return 'duality';
  if (found.bound === null) {
    fail('The result has a bound, but the certificate has no multipliers to prove it.');
    return 'duality';
  }
  const cost = found.objective;
  if (cost !== null && !(isWithin(bound, cost) && isWithin(found.bound, cost, FEASIBILITY))) {
    fail(`The plan, at ${cost}, beats a bound: the result's is ${bound}, and the multipliers' ${found.bound}.`);
  }
  // Huge multipliers that cancel each other could otherwise make any reduced cost look negligible.
  if (!(found.neglected <= FEASIBILITY * Math.max(1, Math.abs(cost ?? bound)) + found.rounding)) {
    fail(`The multipliers are too rough: reduced costs that should be zero may be worth ${found.neglected}.`);
  }
  if (isWithin(bound, found.bound)) return 'duality';
  if (programSize(program).integers > 0 && result.boundRestsOn !== 'duality') return 'branch-and-bound';
  fail(`The result's bound is ${bound}, but the multipliers prove only ${found.bound}.`);
  return 'duality';
}

function isFor(program: Program, { program: written, columns, rows }: Header): boolean {
  const size = programSize(program);
  const fits = (columns ?? size.columns) === size.columns && (rows ?? size.rows) === size.rows;
  return fits && written === programFingerprint(program);
}

export function rejected(problem: string): Verdict {
  return { holds: false, problems: [problem], objective: null, bound: null, boundRestsOn: 'duality', largestMiss: 0 };
}

/** Holds a result against the certificate in `file`, by arithmetic on the program's own numbers alone. */
export function verifyCertificate(program: Program, result: Result, file: string): Verdict {
  const descriptor = openSync(file, 'r');
  try {
    const certificate = readCertificate(descriptor, file);
    if (!certificate) return rejected('The certificate is damaged, or has been changed.');
    const { header } = certificate;
    if (!isFor(program, header)) {
      return rejected('The certificate is for another problem. Give the input, and the input flags, that were solved.');
    }
    const problems: string[] = [];
    const fail: Fail = (problem) => {
      if (problems.length < MOST_PROBLEMS) problems.push(problem);
    };
    checkUnaltered(header, result, fail);
    const found = recompute(program, certificate, fail);
    checkSolution(program.master, found.plan, result, fail);
    const boundRestsOn = checkFigures(program, result, found, fail);
    checkGap(result, header.targetGap, fail);
    const { objective, bound, largestMiss } = found;
    return { holds: problems.length === 0, problems, objective, bound, boundRestsOn, largestMiss };
  } finally {
    closeSync(descriptor);
  }
}
