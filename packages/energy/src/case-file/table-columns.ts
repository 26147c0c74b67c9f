import { InputError, type Problem } from '@centrecut/program';
import { closestName, nameKey, quoted, type Table, withoutUnit } from '@centrecut/tables';
import type { z } from 'zod';
import { findPath, type FoundPath } from './key-path.ts';
import { falseFriend } from './misreadings.ts';
import { synonymOf, translationOf } from './synonyms.ts';

export interface Column extends FoundPath {
  index: number;
}

/** Multiples that a case never uses. Taking such numbers as they stand would be wrong by orders of magnitude. */
const foreignUnit =
  /[kGT]Wh?|[GTP]J|MMBtu|\bkg|\b[kMG]t(?:CO2|on|\b)|\b(?:k|M|m|bn) ?(?:EUR|USD|GBP|NOK|[€$£])|[mb]illion|thousand|%/;

/** With `anywhere`, brackets inside the heading count too, as in `Load [kW] - Zone 1`. */
export function foreignUnitIn(table: Table, column: number, anywhere = false): string | undefined {
  const inner = anywhere ? (table.headings[column].match(/[([][^()[\]]*[)\]]/g) ?? []) : [];
  return foreignUnit.exec([table.unit(column), ...inner].join(' '))?.[0];
}

/** The key that each column gives. */
export function readColumns(table: Table, entry: z.ZodObject, warnings: Problem[]): Column[] {
  const columns = new Map<string, Column>();
  const keys = Object.keys(entry.shape);
  table.headings.forEach((heading, index) => {
    const text = withoutUnit(heading).replace(/\s+/g, ' ');
    const found = text === '' ? undefined : pathOf(entry, text);
    if (!found) {
      if (table.rows.every((row) => table.text(row, index) === '') || /^(notes?|comments?|sources?|#.*)$/i.test(text))
        return;
      const word = text.replace(/[ ._]\d{4}$/, '');
      const meant = text === '' ? undefined : (synonymOf(word, keys) ?? closestName(word, keys));
      const advice = translationOf(word);
      const unread = `is not a key of this table, and is not read${advice ? `. ${advice}` : ''}`;
      if (meant === undefined) warnings.push({ ...table.place(table.header, index), message: unread });
      else
        table.report(
          table.header,
          index,
          `is not a key of this table. Did you mean ${quoted(meant)}? To keep a column of notes, start its heading with #`,
        );
      return;
    }
    const id = found.path.map((key) => nameKey(String(key))).join('.');
    const unit = foreignUnitIn(table, index);
    if (columns.has(id)) table.report(table.header, index, 'heads two columns');
    else if (unit)
      table.report(
        table.header,
        index,
        `is in ${unit}. Convert it: a case is in MW, MWh, tonnes, plain money and shares of 1`,
      );
    const doubt = falseFriend(text);
    if (doubt) warnings.push({ ...table.place(table.header, index), message: doubt });
    columns.set(id, { ...found, index });
  });
  // A factor applies to the numbers before it, wherever its column stands.
  return [...columns.values()].sort((a, b) => Number(a.path.at(-1) === 'times') - Number(b.path.at(-1) === 'times'));
}

function pathOf(entry: z.ZodObject, heading: string): FoundPath | undefined {
  try {
    return findPath(entry, heading);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
