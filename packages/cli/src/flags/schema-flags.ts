import { isChoice, type OptionDefinition, type OptionSchema, type ValueKind } from '@centrecut/program';
import { Option, type Command } from 'commander';
import { collect, parseBytes, parseGap, parsePath, parseSeconds, parseShare, wholeNumber } from './flag-values.ts';

const PARSERS: Partial<Record<ValueKind, (text: string, earlier?: string[]) => unknown>> = {
  path: parsePath,
  overrides: collect,
  count: wholeNumber(1),
  threads: wholeNumber(1, 1024),
  seed: wholeNumber(0),
  gap: parseGap,
  share: parseShare,
  seconds: parseSeconds,
  bytes: parseBytes,
};

export function flagName(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function flagMeaning({ meaning, flagNote }: OptionDefinition): string {
  return flagNote ? `${meaning}. ${flagNote}` : meaning;
}

function flagsOf(name: string, definition: OptionDefinition): Option[] {
  const { takes, placeholder = 'name' } = definition;
  const flag = flagName(name);
  const help = flagMeaning(definition).replace(/^./, (letter) => letter.toLowerCase());
  if (takes === 'boolean') {
    if (definition.default !== 'on') return [new Option(flag, help)];
    // With both forms, commander leaves the option unset where neither is given.
    return [new Option(flag).hideHelp(), new Option(flag.replace('--', '--no-'), `do not ${help}`)];
  }
  const option = new Option(
    `${flag} <${placeholder}>`,
    definition.default ? `${help} (default: ${definition.default})` : help,
  );
  if (isChoice(takes)) return [option.choices(takes)];
  const parser = typeof takes === 'string' && PARSERS[takes];
  return [parser ? option.argParser((text, earlier) => parser(text, earlier as string[])) : option];
}

/** Adds a flag for each of the schema's options that is in one of these groups. */
export function addSchemaFlags(command: Command, schema: OptionSchema, ...groups: string[]): Command {
  for (const [name, definition] of Object.entries(schema)) {
    if (!definition.group || !groups.includes(definition.group)) continue;
    for (const option of flagsOf(name, definition)) command.addOption(option.helpGroup(`${definition.group}:`));
  }
  return command;
}
