import { existsSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { starterCase } from '@centrecut/energy';
import { InputError } from '@centrecut/program';
import { writeByRename } from '@centrecut/store';
import { print, shellWord } from '../terminal/terminal.ts';

export async function init(folder: string): Promise<void> {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new InputError('This is a file, not a folder. Choose another name.', { file: folder });
  }
  const files = starterCase(basename(resolve(folder)));
  const taken = [...files.keys()].filter((name) => existsSync(join(folder, name)));
  if (taken.length > 0) {
    throw new InputError(`This folder already holds ${taken.join(' and ')}. Choose another one.`, { file: folder });
  }
  for (const [name, content] of files) await writeByRename(join(folder, name), content);
  print(`Written to ${folder}: ${[...files.keys()].join(', ')}\nNext: centrecut solve ${shellWord(folder)}`);
}
