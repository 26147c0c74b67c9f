import { LOAD_OPTIONS, MACHINE_OPTIONS, type LoadOptions, type Machine } from '@centrecut/api/options';
import { SOLVE_OPTIONS, statedOptions, type SolveOptions } from '@centrecut/program';
import { Option, type Command } from 'commander';
import { parsePath, wholeNumber } from './flag-values.ts';
import type { LogFormat } from '../terminal/log.ts';
import { addSchemaFlags } from './schema-flags.ts';

export type SolveFlags = Omit<SolveOptions, 'keepHints'>;

export type MachineFlags = Machine;

export interface OutputFlags {
  out?: string;
  json?: boolean;
  logFormat: LogFormat;
}

/** What `addRunFlags` adds. */
export interface RunFlags extends LoadOptions, SolveFlags, OutputFlags {
  solutionFile?: string;
  resume?: boolean;
  replications?: number;
}

export const INPUT_ARGUMENT = [
  '<input>',
  'a case (case.yaml or its folder), an EMPIRE dataset, SMPS files, Antares-Xpansion input, or an LP or MPS file',
] as const;

function addGroup(command: Command, heading: string, options: Option[]): Command {
  for (const option of options) command.addOption(option.helpGroup(heading));
  return command;
}

export function withExample(command: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  ${example}`).join('\n');
  return command.addHelpText('after', `\nExample${examples.length > 1 ? 's' : ''}:\n${lines}`);
}

export function addInputFlags(command: Command): Command {
  return addSchemaFlags(command, LOAD_OPTIONS, 'Input');
}

export function addSolveFlags(command: Command): Command {
  return addSchemaFlags(command, SOLVE_OPTIONS, 'Stopping', 'Algorithm');
}

export function addMachineFlags(command: Command): Command {
  return addSchemaFlags(command, MACHINE_OPTIONS, 'This machine');
}

export function logFormatOption(byDefault: LogFormat = 'text'): Option {
  return new Option('--log-format <format>', 'progress on standard error').choices(['text', 'json']).default(byDefault);
}

export function addOutputFlags(command: Command): Command {
  return addGroup(command, 'Output:', [
    new Option('--out <dir>', 'the result folder (default: results/<name>)').argParser(parsePath),
    new Option('--json', 'print the result object, and nothing else, on standard output'),
    logFormatOption(),
  ]);
}

/** The flags that `solve` and `submit` share. */
export function addRunFlags(command: Command): Command {
  addOutputFlags(addSolveFlags(addInputFlags(command)));
  return addGroup(addSchemaFlags(command, SOLVE_OPTIONS, 'Output'), 'Output:', [
    new Option('--solution-file <file>', "for an LP or MPS file: all values and duals, in HiGHS's raw style").argParser(
      parsePath,
    ),
    new Option('--replications <m>', 'with --samples: solve so many more, for a confidence interval').argParser(
      wholeNumber(2, 10_000),
    ),
    new Option('--resume', 'go on from the checkpoint in --out'),
  ]);
}

/** Only what was given, so that the engine's defaults apply. */
export function solveOptionsOf(flags: SolveFlags): SolveOptions {
  return statedOptions(flags, SOLVE_OPTIONS);
}
