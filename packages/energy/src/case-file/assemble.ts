import { InputError } from '@centrecut/program';
import { didYouMean, quoted } from '@centrecut/tables';
import type { Generator } from '../case/assets.ts';
import type { Case } from '../case/case.ts';
import type { Tree } from '../case/uncertainty.ts';
import type { Tables } from './case-folder.ts';
import type { Mapping } from './data.ts';
import { meaningOf } from './key-path.ts';
import type { Merger } from './merger.ts';
import { type Origin, pointOrigin } from './origins.ts';
import { type CaseSeries, readCaseSeries } from './read-series.ts';
import { type CaseDocument, caseSchema } from './schema/case.ts';
import { readShortTerm } from './short-term.ts';

const EXAMPLES: Record<string, string> = {
  periods: 'Add a line such as `periods: [2030, 2040]`.',
  regions: 'Add a line such as `regions: [North, South]`.',
};

/** Whether the merged keys have the shape of a case. Reports those that are missing. */
export function isComplete(document: Mapping, merger: Merger, root: Origin): document is Mapping & CaseDocument {
  const issues = caseSchema.safeParse(document).error?.issues ?? [];
  for (const issue of issues) {
    const path = issue.path.slice(0, -1) as (string | number)[];
    const key = String(issue.path.at(-1));
    const owner = path.reduce((part, step) => part[step] as Mapping, document);
    if (merger.wasRefused(owner, key)) continue;
    const origin = pointOrigin(merger.origins.placeOf(document, path) ?? root.place);
    const fix = [meaningOf(issue.path), path.length === 0 && EXAMPLES[key]].filter(Boolean).join(' ');
    merger.report(
      origin,
      `${key in owner ? `"${key}" is not complete` : `needs the key "${key}"`}${fix && `. ${fix}`}`,
    );
  }
  return issues.length === 0;
}

export interface Assembled extends Pick<CaseSeries, 'loaded' | 'sources' | 'clock'> {
  case: Case;
  /** False if a series or the short-term scenarios could not be read, and are missing from the case. */
  hasAllHours: boolean;
}

/** Reads the series, and settles what a file may say in more than one way. */
export function assemble(
  document: CaseDocument,
  name: string,
  merger: Merger,
  tables: Tables,
  savedKey: boolean,
): Assembled {
  const { series: given, shortTerm: written, trees, weather: _weather, timeZone: _zone, ...plain } = document;
  const origin = (key: string): Origin => pointOrigin(merger.origins.placeOf(document, [key]) ?? {});
  warnOfStraySites(document, merger);
  const before = merger.problems.length;
  const { series, time, clock, sources, loaded } = readCaseSeries(document, merger, tables, savedKey);
  const count = series.flatMap(({ columns }) => columns)[0]?.values.length ?? 1;
  const readable = merger.problems.length === before;
  const shortTerm =
    written && readable
      ? merger.attempt(origin('shortTerm'), () => readShortTerm(written, { count, time }, merger))
      : undefined;
  const hasAllHours = merger.problems.length === before;
  return {
    loaded,
    sources,
    clock,
    hasAllHours,
    case: {
      ...plain,
      name,
      ...(given && { series }),
      ...(time && { time }),
      ...(shortTerm && { shortTerm }),
      ...(trees && {
        trees: trees.flatMap(
          (tree) => merger.attempt(merger.origins.ofEntry(tree) ?? origin('trees'), () => oneKindOf(tree)) ?? [],
        ),
      }),
    },
  };
}

/** A name that is mistyped in a table of sites would make a plant that runs for free, in any weather. */
function warnOfStraySites({ generators = [] }: CaseDocument, merger: Merger): void {
  const amounts = new Set(['region', 'existing', 'retires', 'maxBuild', 'maxCapacity']);
  const isBare = ({ sites, ...terms }: Generator): boolean =>
    Object.keys(terms).length === 1 &&
    sites !== undefined &&
    sites.every((site) => Object.keys(site).every((key) => amounts.has(key)));
  const described = generators.filter((generator) => !isBare(generator)).map(({ name }) => name);
  for (const generator of generators.filter(isBare).slice(0, 100)) {
    const origin = merger.origins.ofEntry(generator);
    if (origin?.place.row === undefined || described.length === 0) continue;
    merger.warn(
      origin,
      `${quoted(generator.name)} has sites but no costs, fuel or profile.${didYouMean(generator.name, described)}`,
    );
  }
}

function oneKindOf({ name, nodes, parameters, branchings }: NonNullable<CaseDocument['trees']>[number]): Tree {
  if (nodes && !parameters && !branchings) return { name, nodes };
  if (parameters && branchings && !nodes) return { name, parameters, branchings };
  throw new InputError('needs either `nodes`, or both `parameters` and `branchings`');
}
