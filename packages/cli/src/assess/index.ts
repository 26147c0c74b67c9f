import type { StudyKind, StudyOptions } from '@centrecut/analysis';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { addConnectionFlags, type ConnectionFlags } from '../flags/connection-flags.ts';
import { wholeNumber } from '../flags/flag-values.ts';
import {
  addInputFlags,
  addMachineFlags,
  addOutputFlags,
  addSolveFlags,
  withExample,
  type MachineFlags,
  type RunFlags,
} from '../flags/flags.ts';

export interface AssessFlags extends RunFlags, StudyOptions, MachineFlags, ConnectionFlags {
  parallel?: number;
}

interface StudyCommand {
  description: string;
  takesSmps?: boolean;
  options?: Option[];
  examples: string[];
}

/** Commas part the items, and the flag may be repeated. */
function listOf<T>(parse: (item: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(',').map((item) => parse(item.trim()))];
}

function parseGenerator(name: string): string {
  if (name === 'random' || name === 'moment-matching') return name;
  throw new InvalidArgumentError('Give random, moment-matching, or both with a comma between.');
}

function uncertaintyOption(description: string): Option {
  return new Option('--uncertainty <which>', description).choices(['short', 'long', 'both']);
}

function studyCommands(): Record<StudyKind, StudyCommand> {
  const counts = listOf(wholeNumber(1));
  return {
    vss: {
      description: 'The value of the stochastic solution: what planning for mean values would cost.',
      takesSmps: true,
      options: [uncertaintyOption('the short-term scenarios, the long-term tree, or both (default: both)')],
      examples: ['my-case --uncertainty short', 'farmer.cor --json'],
    },
    rhvss: {
      description: 'The same, against planning anew for mean values at each branching of the tree.',
      examples: ['my-case --gap 1e-4'],
    },
    evpi: {
      description: 'The expected value of perfect information: what foresight would save.',
      takesSmps: true,
      options: [uncertaintyOption('what is foreseen (default: long; short where the tree does not branch)')],
      examples: ['my-case', 'farmer.cor --json'],
    },
    stability: {
      description: 'How much cost and builds vary between samples of short-term scenarios, in and out of sample.',
      options: [
        new Option('--generators <list>', "random, moment-matching or both (default: the case's)").argParser(
          listOf(parseGenerator),
        ),
        new Option('--season-hours <list>', "season lengths, such as 96,240 (default: the case's)").argParser(counts),
        new Option('--scenarios <list>', "sample sizes, such as 3,10 (default: the case's)").argParser(counts),
        new Option('--tests <m>', 'samples for each combination (default: 30)').argParser(wholeNumber(1, 10_000)),
        new Option(
          '--reference-scenarios <n>',
          'the size of the sample that stands for the truth (default: 4 times the largest, at least 12)',
        ).argParser(wholeNumber(1)),
        new Option('--whole-tree', 'keep the long-term tree, in place of its expected path'),
      ],
      examples: ['my-case --generators random,moment-matching --season-hours 24,96 --tests 10'],
    },
    compare: {
      description: 'What deterministic, stochastic and rolling-horizon plans build, for each uncertain parameter.',
      options: [
        new Option('--parameters <list>', 'such as a,b,a+b (default: each alone, then all together)').argParser(
          listOf((set) => set.split('+').map((name) => name.trim())),
        ),
      ],
      examples: ['my-case'],
    },
  };
}

export function addAssessCommands(program: Command): void {
  const assess = program.command('assess').description('The value and the stability of modelling uncertainty.');
  withExample(assess, 'centrecut assess vss my-case', 'centrecut assess stability my-case --coordinator host:50051');
  for (const [kind, { description, takesSmps, options = [], examples }] of Object.entries(studyCommands())) {
    const inputs = `a case (case.yaml or its folder)${takesSmps ? ', an EMPIRE dataset, or SMPS files' : ' or an EMPIRE dataset'}`;
    const command = assess.command(kind).description(description).argument('<case>', inputs);
    const common = [
      new Option('--parallel <n>', 'solves at once (default: the threads, up to 4; 8 on a cluster)').argParser(
        wholeNumber(1, 1000),
      ),
      new Option('--resume', 'use the solves of a finished study in --out too; an interrupted one always goes on'),
    ];
    for (const option of [...options, ...common]) command.addOption(option.helpGroup('Study:'));
    addConnectionFlags(addMachineFlags(addOutputFlags(addSolveFlags(addInputFlags(command)))));
    const reworded: Record<string, string> = {
      '--coordinator': 'queue the solves as jobs there (default: solve on this machine)',
      '--time-limit': 'stop the whole study after this many seconds; 30m and 2h work too',
      '--out': `the study's folder (default: results/<name>-${kind})`,
    };
    for (const option of command.options) option.description = reworded[option.long ?? ''] ?? option.description;
    withExample(command, ...examples.map((example) => `centrecut assess ${kind} ${example}`)).action(
      async (path: string, flags: AssessFlags) => (await import('./assess.ts')).assess(kind as StudyKind, path, flags),
    );
  }
}
