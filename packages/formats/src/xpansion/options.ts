import { basename, dirname, isAbsolute, join } from 'node:path';
import { InputError, type Problem } from '@centrecut/program';
import { z } from 'zod';
import { filesIn, headOf, isFile, isFolder } from '../text/files.ts';
import { readJson } from './json.ts';

const OPTION_KEY = /"(SLAVE_WEIGHT\w*|MASTER_\w+|STRUCTURE_FILE|INPUTROOT|JSON_FILE|\w+_GAP|MAX_ITERATIONS)"\s*:/;
/** An output file repeats a few of the options. */
const OUTPUT_KEY = /"(antares|antares_xpansion|iterations|solution)"\s*:/;

const flag = z.literal([true, false, 0, 1]).default(false);
const schema = z.object({
  INPUTROOT: z.string().default('.'),
  MASTER_NAME: z.string().min(1).default('master'),
  STRUCTURE_FILE: z.string().min(1).default('structure.txt'),
  SLAVE_WEIGHT: z.string().min(1).default('CONSTANT'),
  SLAVE_WEIGHT_VALUE: z.number().default(1),
  MASTER_FORMULATION: z.enum(['integer', 'relaxed']).default('integer'),
  PROBLEMS_FORMAT: z.string().default('MPS'),
  DO_OUTER_LOOP: flag,
  MICRO_ITERATIONS: flag,
  MAX_ITERATIONS: z.number().catch(-1),
  TIME_LIMIT: z.number().catch(1e12),
  LOG_LEVEL: z.number().catch(0),
});

export interface XpansionOptions extends z.infer<typeof schema> {
  /** The options file, or the folder where there is none. */
  source: string;
  hasFile: boolean;
  /** The folder of the MPS, structure and weights files. */
  root: string;
  warnings: Problem[];
}

function isOptionsFile(file: string): boolean {
  const head = headOf(file);
  if (!/^\s*[{/]/.test(head) || OUTPUT_KEY.test(head)) return /^options.*\.json$/i.test(basename(file));
  return OPTION_KEY.test(head) || /^options/i.test(basename(file));
}

function optionsFilesIn(folder: string): string[] {
  return filesIn(folder).filter((file) => /\.json$/i.test(file) && isOptionsFile(file));
}

export function isXpansion(path: string): boolean {
  if (!isFolder(path)) return isFile(path) && isOptionsFile(path);
  return ['structure.txt', 'master.mps'].some((name) => isFile(join(path, name))) || optionsFilesIn(path).length > 0;
}

function findOptionsFile(folder: string): string | undefined {
  const files = optionsFilesIn(folder);
  const legacy = join(folder, 'options.txt');
  if (files.length === 0 && /^\s*SLAVE_WEIGHT/m.test(headOf(legacy))) {
    throw new InputError('Options as plain text are not supported: put its keys in an options.json.', { file: legacy });
  }
  const usual = files.find((file) => basename(file) === 'options.json');
  if (usual || files.length < 2) return usual ?? files[0];
  const names = files.map((file) => basename(file)).join(', ');
  throw new InputError(`There are several options files (${names}): give one of them as the input.`, { file: folder });
}

export function pathFrom(folder: string, name: string): string {
  const path = name.replaceAll('\\', '/');
  return isAbsolute(path) ? path : join(folder, path);
}

function checkSupported(options: z.infer<typeof schema>, file: string): void {
  const refuse = (column: string, message: string): never => {
    throw new InputError(message, { file, column });
  };
  if (options.DO_OUTER_LOOP) refuse('DO_OUTER_LOOP', 'The outer loop for an adequacy criterion is not supported.');
  if (options.MICRO_ITERATIONS) refuse('MICRO_ITERATIONS', 'Constraints that a plug-in adds are not supported.');
  if (!/^MPS/i.test(options.PROBLEMS_FORMAT))
    refuse('PROBLEMS_FORMAT', 'Only MPS is supported: have Xpansion write that.');
  if (options.SLAVE_WEIGHT === 'CONSTANT' && !(options.SLAVE_WEIGHT_VALUE > 0)) {
    refuse('SLAVE_WEIGHT_VALUE', 'It must be positive, since each weight is 1 divided by it.');
  }
}

/** @param path The options file, or a folder, which need not have one. */
export function readOptions(path: string): XpansionOptions {
  const file = isFolder(path) ? findOptionsFile(path) : path;
  const [source, hasFile] = [file ?? path, file !== undefined];
  const parsed = schema.safeParse(file ? readJson(file) : {});
  if (!parsed.success) {
    throw new InputError(
      parsed.error.issues.map(({ path: key, message }) => ({ file, column: key.join('.'), message })),
    );
  }
  const options = parsed.data;
  checkSupported(options, source);
  const warnings: Problem[] = [];
  const warn = (column: string, message: string): number => warnings.push({ file, column, message });
  if (options.MAX_ITERATIONS > 0) warn('MAX_ITERATIONS', 'Not used: pass --max-iterations for a limit.');
  if (options.TIME_LIMIT < 1e12) warn('TIME_LIMIT', 'Not used: pass --time-limit for a limit.');
  const folder = file ? dirname(file) : path;
  const root = pathFrom(folder, options.INPUTROOT);
  const beside = basename(pathFrom(folder, options.STRUCTURE_FILE));
  // Xpansion takes paths from its working directory, which the options do not record.
  if (isFolder(root) || !isFile(join(folder, beside))) return { ...options, source, hasFile, root, warnings };
  warn('INPUTROOT', 'There is no such folder, so the files beside the options file are read.');
  return { ...options, STRUCTURE_FILE: beside, source, hasFile, root: folder, warnings };
}
