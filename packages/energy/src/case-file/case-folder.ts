import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { InputError } from '@centrecut/program';
import { closestName, type Grid, gridOf, quoted, readTableFile, Workbook } from '@centrecut/tables';

/** The YAML file that `path` is or holds, if any. */
export function findCaseFile(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  if (!statSync(path).isDirectory()) return /\.ya?ml$/i.test(path) ? path : undefined;
  const name = namesIn(path).find((other) => /^case\.ya?ml$/i.test(other));
  return name && join(path, name);
}

/** Gives the table that `links.csv` or `book.xlsx#Sheet` refers to. `key` is the sheet to try when none is named. */
export type Tables = (reference: string, key: string) => Grid;

export function tablesIn(folder: string): Tables {
  const opened = new Map<string, Grid | Workbook>();
  return (reference, key) => {
    const [, name = reference, sheet] = /^(.*?\.\w+) ?#(.+)$/.exec(reference) ?? [];
    const file = findFile(isAbsolute(name) ? name : join(folder, name.replaceAll('\\', '/')));
    const source = opened.get(file) ?? readTableFile(file);
    opened.set(file, source);
    return gridOf(source, sheet ?? (source instanceof Workbook ? source.find(key) : undefined));
  };
}

/** A case written on Windows or macOS may spell a file's name in another letter case. */
function findFile(path: string): string {
  if (existsSync(path) || dirname(path) === path) return path;
  const folder = findFile(dirname(path));
  const names = namesIn(folder);
  const folded = (name: string): string => name.normalize().toLowerCase();
  const same = names.filter((name) => folded(name) === folded(basename(path)));
  if (same.length === 1) return join(folder, same[0]);
  const closest = closestName(basename(path), names);
  throw new InputError(
    `there is no ${quoted(basename(path))} in ${folder}.${closest ? ` Did you mean ${quoted(closest)}?` : ''}`,
  );
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}
