import { join } from 'node:path';
import { SOLVE_OPTIONS, type OptionDefinition } from '@centrecut/program';
import { expect, test } from 'vitest';
import { LOAD_OPTIONS, MACHINE_OPTIONS } from '../../packages/api/src/options.ts';
import { flagMeaning, flagName } from '../../packages/cli/src/flags/schema-flags.ts';
import { ROOT } from '../support/centrecut.ts';
import { readPage } from './pages.ts';

const PAGE = 'docs/commands.md';
const OPTIONS: [string, OptionDefinition][] = Object.entries({ ...LOAD_OPTIONS, ...SOLVE_OPTIONS, ...MACHINE_OPTIONS });

function row([name, option]: (typeof OPTIONS)[number]): string {
  const meaning = flagMeaning(option);
  if (option.default === 'on')
    return `| \`${flagName(`no-${name}`)}\` | | Do not ${meaning[0].toLowerCase()}${meaning.slice(1)} |`;
  const value = Array.isArray(option.takes) ? option.takes.join('\\|') : option.placeholder?.toUpperCase();
  return `| \`${flagName(name)}${value ? ` ${value}` : ''}\` |${option.default ? ` ${option.default}` : ''} | ${meaning} |`;
}

test("the tables of flags are what the options' schemas say; -u rewrites them", async () => {
  const shown: typeof OPTIONS = [];
  const page = readPage(PAGE).replace(/(<!-- flags: (.*) -->\n)[^]*?(?=<!-- end -->)/g, (_, opening, groups) => {
    const options = groups.split(', ').flatMap((name) => OPTIONS.filter(([, { group }]) => group === name));
    shown.push(...options);
    return `${opening}${['', '| Flag | Default | Meaning |', '|---|---|---|', ...options.map(row), ''].join('\n')}\n`;
  });
  expect(OPTIONS.filter((option) => option[1].group && !shown.includes(option))).toEqual([]);
  await expect(page).toMatchFileSnapshot(join(ROOT, PAGE));
});
