import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from './scratch.ts';

type Content = string | Uint8Array;

/** Writes files by name into a fresh folder, and returns the folder. */
export function folderWith(
  files: Record<string, Content> | Iterable<readonly [string, Content]>,
  folder = scratchFolder(),
) {
  for (const [name, content] of Symbol.iterator in files ? files : Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
