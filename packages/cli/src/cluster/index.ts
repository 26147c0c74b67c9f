import type { Command } from 'commander';
import { addJobCommands } from './job-commands.ts';
import { addServiceCommands } from './service-commands.ts';

export function addClusterCommands(program: Command): void {
  program.commandsGroup('On a cluster:');
  addServiceCommands(program);
  addJobCommands(program);
}
