import { basename, dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { InputError } from '@centrecut/program';
import { quoted } from '@centrecut/tables';
import { filesIn, headOf, isFile, isFolder, readPlainText } from '../text/files.ts';

type Kind = 'core' | 'time' | 'stoch';
export type SmpsFiles = Record<Kind, string>;

interface Found {
  file: string;
  kind?: Kind;
}

const FIRST_SECTION: [Kind, RegExp][] = [
  ['core', /^(ROWS|OBJSENSE?|OBJNAME)$/],
  ['time', /^(TIME|PERIODS)$/],
  ['stoch', /^(STOCH|INDEP|BLOCKS|SCENARIOS)$/],
];
const EXTENSION: [Kind, RegExp][] = [
  ['core', /\.(core?|mps)(\.gz)?$/i],
  ['time', /\.time?(\.gz)?$/i],
  ['stoch', /\.sto(ch)?(\.gz)?$/i],
];

const MAX_OTHER_CORES = 4;

/** Such a file is a core for certain; an .mps file may be an undecomposed program. */
const NAMED_CORE = /\.core?(\.gz)?$/i;

/** By its first section; failing that by its extension, so that a damaged file is refused at its line. */
function kindOf(file: string): Kind | undefined {
  const opening = /^(?!NAME\b)[^\s*]+/m.exec(headOf(file))?.[0] ?? '';
  const match = FIRST_SECTION.find(([, word]) => word.test(opening)) ?? EXTENSION.find(([, end]) => end.test(file));
  return match?.[0];
}

/** Notes, tables and logs may begin with a word such as TIME, so in a folder they are never candidates. */
function candidatesIn(folder: string): Found[] {
  return filesIn(folder)
    .filter((file) => !/\.(md|csv|ya?ml|json|log|html)$/i.test(file))
    .map((file) => ({ file, kind: kindOf(file) }));
}

export function stemOf(file: string): string {
  const name = basename(file).replace(/\.gz$/i, '');
  return basename(name, extname(name));
}

function sameStem(a: string, b: string): boolean {
  return stemOf(a).toLowerCase() === stemOf(b).toLowerCase();
}

function isList(path: string): boolean {
  return /\.smps$/i.test(path) && isFile(path) && !kindOf(path);
}

function readList(list: string): SmpsFiles {
  const files: Partial<SmpsFiles> = {};
  readPlainText(list)
    .split('\n')
    .forEach((text, index) => {
      const name = text.trim().replaceAll('\\', '/');
      if (!name || /^[*#]/.test(name)) return;
      const place = { file: list, line: index + 1 };
      // Lists often give the paths that the files had where they were made.
      const file = [isAbsolute(name) ? name : join(dirname(list), name), join(dirname(list), basename(name))].find(
        isFile,
      );
      if (!file) throw new InputError(`There is no file ${quoted(name)}.`, place);
      const kind = kindOf(file);
      if (!kind || files[kind]) throw new InputError('List one core, one time and one stoch file, a line each.', place);
      files[kind] = file;
    });
  const { core, time, stoch } = files;
  if (core && time && stoch) return { core, time, stoch };
  throw new InputError('List one core, one time and one stoch file, a line each.', { file: list });
}

/** The one file of a kind that goes with the files already chosen. */
function choose(found: Found[], kind: Kind, chosen: string[], input: string): string {
  const all = found.filter((other) => other.kind === kind).map(({ file }) => file);
  const related = (a: string, b: string): boolean => stemOf(a).toLowerCase().startsWith(stemOf(b).toLowerCase());
  const tiers = [
    ...chosen.flatMap((other) => {
      const namesakes = all.filter((file) => sameStem(file, other));
      return [namesakes.filter((file) => NAMED_CORE.test(file)), namesakes];
    }),
    all.filter((file) => chosen.some((other) => related(file, other) || related(other, file))),
    all,
  ];
  const files = tiers.find((tier) => tier.length > 0) ?? [];
  if (files.length === 1) return files[0];
  const names = files.slice(0, 6).map((file) => basename(file));
  const message =
    files.length === 0
      ? `There is no ${kind} file for this problem in its folder. SMPS needs a core, a time and a stoch file.`
      : `${files.length} ${kind} files could belong to this problem (${names.join(', ')}). ` +
        `Give the ${kind} file itself as the input, or a .smps file that lists all three.`;
  throw new InputError(message, { file: input });
}

/** The files that may go with a core: not those that are named after another core. */
function companionsOf(core: string): Found[] {
  const found = candidatesIn(dirname(core));
  const others = found.filter(({ file, kind }) => kind === 'core' && resolve(file) !== resolve(core));
  // With no time file of its own, an .mps file beside a core is rather the undecomposed program.
  const mayBeCore = (other: string): boolean =>
    NAMED_CORE.test(other) ||
    !NAMED_CORE.test(core) ||
    found.some(({ file, kind }) => kind === 'time' && sameStem(file, other));
  const claims = (other: string, file: string): boolean =>
    sameStem(other, file) &&
    mayBeCore(other) &&
    (!sameStem(core, file) || (NAMED_CORE.test(other) && !NAMED_CORE.test(core)));
  return found.filter(
    ({ file, kind }) => (kind === 'time' || kind === 'stoch') && !others.some((other) => claims(other.file, file)),
  );
}

/** `mps` is a file with no time or stoch file beside it, unless its extension says that it is a core. */
export function recogniseSmps(path: string): 'smps' | 'mps' | undefined {
  if (isFolder(path)) {
    const partOfSmps = ({ file, kind }: Found): boolean => (kind ? !/\.mps(\.gz)?$/i.test(file) : isList(file));
    return candidatesIn(path).some(partOfSmps) ? 'smps' : undefined;
  }
  if (isList(path)) return 'smps';
  const kind = isFile(path) ? kindOf(path) : undefined;
  if (kind !== 'core') return kind && 'smps';
  if (NAMED_CORE.test(path)) return 'smps';
  const companions = companionsOf(path);
  const lacksTime = companions.every((other) => other.kind !== 'time');
  return companions.length === 0 || (lacksTime && filesIn(dirname(path)).some((file) => NAMED_CORE.test(file)))
    ? 'mps'
    : 'smps';
}

/** Finds the three files from any one of them, a list of them, or their folder; and other files that could be the core. */
export function locateSmps(path: string): { files: SmpsFiles; otherCores: string[] } {
  if (isList(path)) return { files: readList(path), otherCores: [] };
  const given = isFolder(path) ? undefined : kindOf(path);
  const found = given === 'core' ? companionsOf(path) : candidatesIn(given ? dirname(path) : path);
  const lists = given ? [] : found.filter(({ file }) => isList(file));
  if (lists.length === 1) return { files: readList(lists[0].file), otherCores: [] };
  const chosen = given ? [path] : [];
  const pick = (kind: Kind): string => {
    const file = kind === given ? path : choose(found, kind, chosen, path);
    chosen.push(file);
    return file;
  };
  const files = { stoch: pick('stoch'), time: pick('time'), core: pick('core') };
  const others = found.filter(({ file, kind }) => kind === 'core' && file !== files.core).map(({ file }) => file);
  const namesakes = others.filter((file) => sameStem(file, files.time));
  return { files, otherCores: (namesakes.length > 0 ? namesakes : others).slice(0, MAX_OTHER_CORES) };
}
