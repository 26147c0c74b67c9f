import { InputError, type Problem } from '@centrecut/program';
import { closestName, didYouMean, nameKey, quoted, type Row, type Table, withoutUnit } from '@centrecut/tables';

/** A column's name in the case, and in the file. */
export type Match = [name: string, heading: string];

/** The names that the case can use, in its order and under its spelling. Others must not sway the sampling. */
export function matchNames(wanted: Set<string>, headings: string[]): Match[] {
  const byKey = new Map(headings.map((heading) => [nameKey(withoutUnit(heading)), heading]));
  const exact = new Set(headings);
  return [...wanted].flatMap((name): Match[] => {
    const heading = exact.has(name) ? name : byKey.get(nameKey(name));
    return heading === undefined || (heading !== name && wanted.has(heading)) ? [] : [[name, heading]];
  });
}

export function nearMisses(wanted: Set<string>, table: Table, headings: string[], read: Match[]): Problem[] {
  const [names, used] = [new Set(read.map(([name]) => name)), new Set(read.map(([, heading]) => heading))];
  const missing = [...wanted].filter((name) => !names.has(name)).slice(0, 100);
  return headings
    .filter((heading) => !used.has(heading))
    .slice(0, 100)
    .flatMap((heading) => {
      const meant = closestName(heading, missing);
      return meant
        ? { ...table.place(table.header), column: heading, message: `is not read. Did you mean ${quoted(meant)}?` }
        : [];
    });
}

/** The rows by what they have under a heading. */
export function rowsBy(table: Table, rows: Row[], heading: string): Map<string, Row[]> {
  const column = table.require(heading);
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const name = table.text(row, column);
    if (!groups.get(name)?.push(row)) groups.set(name, [row]);
  }
  return groups;
}

export function rowsNamed(groups: Map<string, Row[]>, name: string, table: Table, heading: string): Row[] {
  const rows = groups.get(name) ?? groups.get(matchNames(new Set([name]), [...groups.keys()])[0]?.[1]);
  if (rows) return rows;
  const place = table.place(undefined, table.column(heading));
  throw new InputError(`no row has ${quoted(name)}.${didYouMean(name, groups.keys())}`, place);
}
