import { InputError, messageOf } from '@centrecut/program';
import { didYouMean, quoted } from '@centrecut/tables';
import { Command } from 'commander';
import { addConnectionFlags, type ConnectionFlags } from '../flags/connection-flags.ts';
import { addMachineFlags, addSolveFlags, type MachineFlags, type SolveFlags } from '../flags/flags.ts';

export type AmplSettings = SolveFlags & MachineFlags & ConnectionFlags & { relax?: boolean };

/** `name=value`, `name value` or a name alone, with quotes round a value that has spaces. */
function wordsOf(text: string): string[] {
  const words = text.replace(/\s*=\s*/g, '=').match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? [];
  return words.map((word) => word.replace(/(["'])(.*?)\1/g, '$2'));
}

function flagsOf(words: string[], command: Command): Map<string, string | boolean> {
  const known = new Map(command.options.map((option) => [option.name().replaceAll('-', '_'), option]));
  const flags = new Map<string, string | boolean>();
  for (let k = 0; k < words.length; k++) {
    const [name] = words[k].split('=', 1);
    const value = name === words[k] ? undefined : words[k].slice(name.length + 1);
    const option = known.get(name.toLowerCase().replaceAll('-', '_'));
    if (!option) {
      throw new InputError(`There is no option ${quoted(name)}.${didYouMean(name, known.keys())}`);
    }
    if (!option.required && !/^(0|1|true|false)$/i.test(value ?? '1')) {
      throw new InputError(`The option ${name} takes 1 or 0, not ${quoted(value ?? '')}.`);
    }
    flags.set(option.name(), option.required ? (value ?? words[++k] ?? '') : /^(1|true)$/i.test(value ?? '1'));
  }
  return flags;
}

/** The flags of `solve` and `submit`, written as `time_limit=60`: from `centrecut_options`, then from the command line. */
export function amplSettings(words: string[]): AmplSettings {
  const command = addConnectionFlags(addMachineFlags(addSolveFlags(new Command())))
    .option('--relax')
    .exitOverride()
    .configureOutput({ outputError: () => undefined });
  const flags = flagsOf([...wordsOf(process.env.centrecut_options ?? ''), ...words], command);
  const args = [...flags].flatMap(([name, value]) =>
    value === false ? [] : `--${name}${value === true ? '' : `=${value}`}`,
  );
  try {
    const settings = command.parse(args, { from: 'user' }).opts<AmplSettings>();
    // CENTRECUT_COORDINATOR says where `submit` goes. It must not send every Pyomo model there.
    return flags.has('coordinator') ? settings : { ...settings, coordinator: undefined };
  } catch (error) {
    throw new InputError(messageOf(error).replace(/^error: option/, 'The option'));
  }
}
