import type { LoadOptions } from '@centrecut/api';
import type { Command } from 'commander';
import { parsePath } from '../flags/flag-values.ts';
import {
  addInputFlags,
  addMachineFlags,
  addRunFlags,
  INPUT_ARGUMENT,
  withExample,
  type RunFlags,
} from '../flags/flags.ts';

type OutFlags = LoadOptions & { out: string };

/** The commands that need nothing but this machine. */
export function addLocalCommands(program: Command): void {
  withExample(
    addMachineFlags(addRunFlags(program.command('solve')))
      .description("solve on this machine's threads")
      .argument(...INPUT_ARGUMENT)
      .action(async (path: string, flags: RunFlags) => (await import('./solve.ts')).solve(path, flags)),
    'centrecut solve my-case --gap 1% --out results/first-try',
    'centrecut solve datasets/europe --config config.yaml --sampling-key sampling_key.csv',
    'centrecut solve farmer.cor --json',
  );
  withExample(
    addInputFlags(program.command('check'))
      .description('read and validate: sizes, the tree, coefficient ranges, every problem found')
      .argument(...INPUT_ARGUMENT)
      .action(async (path: string, flags: LoadOptions) => (await import('./check.ts')).check(path, flags)),
    'centrecut check my-case',
  );
  withExample(
    addInputFlags(program.command('verify'))
      .description("check a result against its certificate, by arithmetic on the input's own numbers")
      .argument(INPUT_ARGUMENT[0], 'what was solved, with the same input flags')
      .argument('<dir>', 'a folder that solve or submit wrote with --certificate', parsePath)
      .option('--json', 'print the verdict as JSON')
      .action(async (path: string, folder: string, flags: LoadOptions) =>
        (await import('./verify.ts')).verify(path, folder, flags),
      ),
    'centrecut solve my-case --certificate --out results/proven',
    'centrecut verify my-case results/proven',
  );
  withExample(
    addInputFlags(program.command('export'))
      .description('write the program for any other solver')
      .argument(...INPUT_ARGUMENT)
      .option(
        '--mps <file>',
        'the undecomposed program; gzipped if the name ends in .gz; - for standard output',
        parsePath,
      )
      .option('--smps <dir>', 'core, time and stoch files, with a scenario for each block', parsePath)
      .action(async (path: string, flags: LoadOptions) => (await import('./export.ts')).exportProgram(path, flags)),
    'centrecut export my-case --mps my-case.mps',
  );
  withExample(
    addInputFlags(program.command('convert'))
      .description('write an EMPIRE dataset as a native case')
      .argument('<input>', "the dataset's folder")
      .requiredOption('--out <dir>', "the case's folder", parsePath)
      .action(async (path: string, flags: OutFlags) => (await import('./convert.ts')).convert(path, flags)),
    'centrecut convert datasets/europe --config config.yaml --sampling-key sampling_key.csv --out europe',
  );
  withExample(
    program
      .command('init')
      .description('write a small, commented case to start from')
      .argument('<dir>', "the case's folder", parsePath)
      .action(async (folder: string) => (await import('./init.ts')).init(folder)),
    'centrecut init my-case',
  );
  withExample(
    addInputFlags(program.command('scenarios'))
      .description('generate the short-term scenarios and the long-term tree, without solving')
      .argument('<case>', 'a case (case.yaml or its folder), or an EMPIRE dataset')
      .requiredOption('--out <dir>', 'the folder for the tables', parsePath)
      .action(async (path: string, flags: OutFlags) => (await import('./scenarios.ts')).scenarios(path, flags)),
    'centrecut scenarios my-case --samples 10 --seed 7 --out my-scenarios',
  );
  withExample(
    program
      .command('report')
      .description('write report.html anew from a result folder')
      .argument('<dir>', 'a folder that solve, submit or assess wrote', parsePath)
      .action(async (folder: string) => (await import('./report.ts')).report(folder)),
    'centrecut report results/my-case',
  );
}
