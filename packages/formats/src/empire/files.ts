import { readdirSync } from 'node:fs';
import { join } from 'node:path';

/** A file of the folder, in whatever letter case Windows has left it. */
export function fileIn(folder: string, name: string): string {
  let entries: string[] = [];
  try {
    entries = readdirSync(folder);
  } catch {
    // Reading the file then reports it by name.
  }
  const found = entries.includes(name) ? name : entries.find((entry) => entry.toLowerCase() === name.toLowerCase());
  return join(folder, found ?? name);
}
