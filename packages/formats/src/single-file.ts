import type { Problem, Program } from '@centrecut/program';
import { isLp, readLpModel, type LpModel } from './lp/read-lp.ts';
import { masterOf, allOf } from './mps/parts.ts';
import { readMpsModel } from './mps/read-mps.ts';
import type { NlHeader } from './nl/header.ts';
import { isNl, readNlModel } from './nl/read-nl.ts';
import { stemOf } from './smps/locate.ts';

/** A program with every row and column in its master. The engine finds its blocks. */
export interface SingleFile {
  program: Program;
  warnings: Problem[];
}

function programOf(file: string, { master, sense, warnings }: LpModel): SingleFile {
  return { program: { name: stemOf(file), objectiveScale: sense, master, templates: [], blocks: [] }, warnings };
}

export function readNl(file: string): SingleFile & { header: NlHeader } {
  const model = readNlModel(file);
  return { ...programOf(file, model), header: model.header };
}

function readMps(file: string): SingleFile {
  const model = readMpsModel(file);
  const alone = { file, message: 'No time or stoch file goes with it, so it is read as one deterministic program.' };
  const master = masterOf(model, allOf(model));
  return programOf(file, { master, sense: model.sense, warnings: [alone, ...model.warnings] });
}

export function isLpOrNl(path: string): boolean {
  return isNl(path) || isLp(path);
}

/** Reads CPLEX LP, MPS or .nl. */
export function readSingleFile(file: string): SingleFile {
  if (isNl(file)) return programOf(file, readNlModel(file));
  return isLp(file) ? programOf(file, readLpModel(file)) : readMps(file);
}
