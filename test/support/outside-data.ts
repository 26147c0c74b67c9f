import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = resolve(process.env.CENTRECUT_DATA ?? fileURLToPath(new URL('../../../shared', import.meta.url)));

/** A folder of the outside data sets, or undefined, with the reason on standard error, where it is absent. */
export function outsideData(folder: string): string | undefined {
  const path = join(root, folder);
  if (existsSync(path)) return path;
  console.warn(`Skipping what needs the "${folder}" data: ${path} does not exist. Set CENTRECUT_DATA to its parent.`);
  return undefined;
}
