import { Command } from 'commander';
import { version } from '../../../../package.json';

/** AMPL, Pyomo and JuMP call a solver as `NAME FILE -AMPL`, and ask for its version with `-v`. */
export function isAmplCall(args: string[]): boolean {
  return args.includes('-AMPL') || (args.length === 1 && args[0] === '-v');
}

/** Stands in for the whole command, whose flags this convention does not follow. */
export function amplCommand(): Command {
  return new Command('centrecut')
    .version(`centrecut ${version}`, '-v')
    .exitOverride()
    .allowUnknownOption()
    .argument('<words...>')
    .action(async (words: string[]) => {
      const [stub, ...settings] = words.filter((word) => word !== '-AMPL' && word !== '-s');
      await (await import('./solve-nl.ts')).solveNl(stub, settings);
    });
}
