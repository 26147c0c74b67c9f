import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/centrecut.ts';

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'CHANGELOG.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export function readPage(page: string): string {
  return readFileSync(join(ROOT, page), 'utf8');
}

export function codeBlocks(page: string, language: string): string[] {
  const fences = readPage(page).matchAll(/^```(\w*)\n([^]*?)^```$/gm);
  return [...fences].filter(([, tag]) => tag === language).map(([, , code]) => code);
}

/** What a snippet says that it prints: the comment after each `console.log`. */
export function promisedOutput(code: string): string {
  return [...code.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm)].map(([, text]) => `${text}\n`).join('');
}

/** The arguments of each `centrecut` command in some lines of shell. */
export function commandsIn(script: string): string[][] {
  const calls = script
    .replaceAll('\\\n', ' ')
    .matchAll(/(?:^ *|npx |\$\()centrecut ((?:'[^']*'|"[^"]*"|[^\n#|>&;)])*)/gm);
  return [...calls].map(([, rest]) =>
    [...rest.matchAll(/'([^']*)'|"([^"]*)"|\S+/g)].map((word) => word[1] ?? word[2] ?? word[0]),
  );
}
