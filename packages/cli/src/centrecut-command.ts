import { Command } from 'commander';
import { version } from '../../../package.json';
import { addAssessCommands } from './assess/index.ts';
import { addClusterCommands } from './cluster/index.ts';
import { addLocalCommands } from './commands/index.ts';
import { withExample } from './flags/flags.ts';

/** Every command. Each loads what it needs only when it runs, so that starting is quick. */
export function centrecutCommand(): Command {
  const program = new Command('centrecut')
    .description('Energy system planning under uncertainty, by parallel Benders decomposition on HiGHS.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('Add --help for the flags and an example.');
  addLocalCommands(program);
  addAssessCommands(program);
  addClusterCommands(program);
  return withExample(program, 'centrecut init my-case', 'centrecut solve my-case');
}
