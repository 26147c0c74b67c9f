import type { LoadOptions } from '@centrecut/api';
import type { SolveOptions } from '@centrecut/program';
import { Option, type Command } from 'commander';
import { collect, parseBytes, parseGap, parsePath, parseSeconds, parseShare, wholeNumber } from './flag-values.ts';
import type { LogFormat } from './log.ts';

export type SolveFlags = Omit<SolveOptions, 'keepHints'>;

export interface MachineFlags {
  threads?: number;
  /** Bytes. */
  memory?: number;
}

export interface OutputFlags {
  out?: string;
  json?: boolean;
  logFormat: LogFormat;
}

/** What `addRunFlags` adds. */
export interface RunFlags extends LoadOptions, SolveFlags, OutputFlags {
  resume?: boolean;
  replications?: number;
}

export const INPUT_ARGUMENT = [
  '<input>',
  'a case (case.yaml or its folder), an EMPIRE dataset, SMPS files, or Antares-Xpansion input',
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
  return addGroup(command, 'Input:', [
    new Option('--variant <name>', 'a variant that the case defines'),
    new Option('--set <key=value>', 'override a key of the case; may be repeated').argParser(collect),
    new Option('--config <file>', "an EMPIRE run's config.yaml").argParser(parsePath),
    new Option('--sampling-key <file>', "an EMPIRE run's sampling_key.csv").argParser(parsePath),
    new Option('--samples <n>', 'how many scenarios to sample').argParser(wholeNumber(1)),
    new Option('--seed <s>', 'the seed for sampling (default: fixed)').argParser(wholeNumber(0)),
    new Option(
      '--cvar <level>',
      'be averse to risk: count the CVaR of operating cost at this level, such as 0.95',
    ).argParser(parseShare),
    new Option('--cvar-weight <w>', "CVaR's weight against the mean (default: the case's, or 1)").argParser(parseShare),
  ]);
}

export function addSolveFlags(command: Command): Command {
  addGroup(command, 'Stopping:', [
    new Option('--gap <g>', 'stop at this relative gap: 1e-3 or 0.1% (default: 0.001)').argParser(parseGap),
    new Option('--time-limit <s>', 'stop after this many seconds; 30m and 2h work too').argParser(parseSeconds),
    new Option('--max-iterations <n>', 'stop after this many iterations').argParser(wholeNumber(1)),
  ]);
  return addGroup(command, 'Algorithm (the defaults need no tuning):', [
    new Option('--method <m>', 'monolithic hands the undecomposed program to HiGHS').choices(['benders', 'monolithic']),
    new Option('--stabilisation <s>', 'how the next point is chosen').choices(['centre', 'none']),
    new Option('--centre <c>', "warm Newton steps, or HiGHS's interior-point solver").choices(['newton', 'highs']),
    new Option('--cut-groups <n>', 'how many cuts an iteration adds').argParser(wholeNumber(1)),
    new Option('--oracles <when>', 'bound blocks from their siblings').choices(['auto', 'on', 'off']),
    new Option('--preset <name>', 'the algorithm as published, for comparison').choices(['paper']),
  ]);
}

export function addMachineFlags(command: Command): Command {
  return addGroup(command, 'This machine:', [
    new Option('--threads <n>', 'block-solving threads (default: available cores)').argParser(wholeNumber(1, 1024)),
    new Option('--memory <size>', 'a budget for the models of blocks that HiGHS solves, such as 8GB').argParser(
      parseBytes,
    ),
  ]);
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
  return addGroup(addOutputFlags(addSolveFlags(addInputFlags(command))), 'Output:', [
    new Option('--hourly', 'also write hourly dispatch and prices'),
    new Option('--replications <m>', 'with --samples: solve so many more, for a confidence interval').argParser(
      wholeNumber(2, 10_000),
    ),
    new Option('--resume', 'go on from the checkpoint in --out'),
  ]);
}

/** Only what was given, so that the engine's defaults apply. */
export function solveOptionsOf(flags: SolveFlags): SolveOptions {
  const { gap, timeLimit, maxIterations, method, stabilisation, centre, preset, cutGroups, oracles, hourly } = flags;
  const options = { gap, timeLimit, maxIterations, method, stabilisation, centre, preset, cutGroups, oracles, hourly };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}
