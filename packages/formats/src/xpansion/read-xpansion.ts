import { basename, resolve } from 'node:path';
import { InputError, TemplateStore, type Block, type Master, type Problem, type Program } from '@centrecut/program';
import { quoted } from '@centrecut/tables';
import type { MpsModel } from '../mps/model.ts';
import { dropManyNames, masterOf, templateOf, allOf } from '../mps/parts.ts';
import { readMpsModel } from '../mps/read-mps.ts';
import { isFile } from '../text/files.ts';
import { type Lines } from '../text/lines.ts';
import { pathFrom, readOptions } from './options.ts';
import { readStructure, type Copy } from './structure.ts';
import { readWeights } from './weights.ts';

/** What Xpansion's output file needs besides the outcome. Plain data. */
export interface XpansionStudy {
  masterName: string;
  masterFile: string;
  logLevel: number;
  maximise: boolean;
  subproblems: number;
  candidates: { name: string; column: number; min: number; max: number }[];
  /** The master's own objective, in its own sense. */
  investment: { cost: number[]; offset: number };
}

/** Reads one problem, and checks the structure file's lines against it. */
function readProblem(root: string, name: string, copies: Copy[], lines: Lines): MpsModel {
  const path = pathFrom(root, name);
  const file = ['.mps', '.mps.gz', '', '.gz'].map((extension) => path + extension).find(isFile);
  const wanted = /\.mps/i.test(name) ? path : `${path}.mps`;
  const model = readMpsModel(file ?? lines.fail(`There is no file ${JSON.stringify(wanted)}.`, copies[0].line));
  for (const { candidate, column, line } of copies) {
    const found = model.colNames.at(column);
    if (found === undefined) {
      lines.fail(`${model.file} has ${model.colNames.length} columns, counted from 0, so none at ${column}.`, line);
    }
    if (found === candidate) continue;
    const says = `Column ${column} of ${model.file} is ${quoted(found)}`;
    const own = model.colIndex.get(candidate);
    if (own !== undefined) lines.fail(`${says}, and ${quoted(candidate)} is column ${own}: correct the index.`, line);
    lines.warn('name', `${says}; as in Xpansion, it is taken for ${quoted(candidate)}.`, line);
  }
  return model;
}

/** A subproblem's copies of the candidates become its coupling, and what they cost there moves to the master. */
function blockOf(
  model: MpsModel,
  copies: Copy[],
  links: Int32Array,
  weight: number,
  master: Master,
  store: TemplateStore,
): Omit<Block, 'name'> {
  const linked = copies.map(({ column }) => column);
  const isCopy = new Set(linked);
  const { rows, columns } = allOf(model);
  const template = templateOf(model, { rows, columns: columns.filter((column) => !isCopy.has(column)) }, linked);
  linked.forEach((column, slot) => (master.cost[links[slot]] += weight * model.sense * model.cost[column]));
  master.offset += weight * model.sense * model.offset;
  // A subproblem of no weight costs nothing, but must still be feasible.
  if (weight === 0) template.cost.fill(0);
  return { weight: weight || 1, links: store.intern(links), ...store.add(dropManyNames(template)) };
}

/** @param path The options file, or the folder. */
export function readXpansion(path: string): { program: Program; xpansion: XpansionStudy; warnings: Problem[] } {
  const options = readOptions(path);
  const { root, MASTER_NAME: masterName } = options;
  const { lines, subproblems, master: own } = readStructure(pathFrom(root, options.STRUCTURE_FILE), masterName);
  const weights = readWeights(options, [...subproblems.keys()]);
  const masterModel = readProblem(root, masterName, own, lines);
  const master = masterOf(masterModel, allOf(masterModel));
  if (options.MASTER_FORMULATION === 'relaxed') delete master.integer;
  const columnOf = new Map(own.map(({ candidate, column }) => [candidate, column]));
  const linkOf = ({ candidate, line }: Copy): number =>
    columnOf.get(candidate) ?? lines.fail(`No line gives ${quoted(candidate)} a column in the master: add one.`, line);
  const store = new TemplateStore();
  let subproblemWarnings: Problem[] = [];
  const blocks = [...subproblems].map(([name, copies], index): Block => {
    const model = readProblem(root, name, copies, lines);
    if (model.sense !== masterModel.sense) {
      throw new InputError('Its OBJSENSE differs from the master’s: give them the same.', { file: model.file });
    }
    if (subproblemWarnings.length === 0) subproblemWarnings = model.warnings;
    return { name, ...blockOf(model, copies, Int32Array.from(copies, linkOf), weights[index], master, store) };
  });
  return {
    program: {
      name: basename(resolve(root)),
      objectiveScale: masterModel.sense,
      master,
      templates: store.templates,
      blocks,
    },
    xpansion: {
      masterName,
      masterFile: masterModel.file,
      logLevel: options.LOG_LEVEL,
      maximise: masterModel.sense < 0,
      subproblems: blocks.length,
      candidates: own.map(({ candidate: name, column }) => ({
        name,
        column,
        min: master.colLower[column],
        max: master.colUpper[column],
      })),
      investment: { cost: masterModel.cost, offset: masterModel.offset },
    },
    warnings: [...options.warnings, ...lines.warnings, ...masterModel.warnings, ...subproblemWarnings],
  };
}
