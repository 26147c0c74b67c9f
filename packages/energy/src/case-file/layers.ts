import { InputError } from '@centrecut/program';
import { didYouMean, nameKey, parseYaml, quoted } from '@centrecut/tables';
import type { z } from 'zod';
import type { Tables } from './case-folder.ts';
import { isMapping, type Mapping, own, Part, shown } from './data.ts';
import { findPath, keyNamed, unknownKey } from './key-path.ts';
import { Merger } from './merger.ts';
import { type Origin, pointOrigin } from './origins.ts';
import { caseSchema, FORMAT_VERSION } from './schema/case.ts';
import { fieldOf, kindOf } from './schema/kinds.ts';
import { TableRows } from './table-rows.ts';

/** The top-level keys that `tables` may fill. */
export const tableKeys = Object.keys(caseSchema.shape).filter((key) => kindOf(fieldOf(caseSchema, key)).collection);

/** A case as it grows: its tables, then its YAML, then a variant, then overrides. */
export class Layers {
  readonly document: Mapping = {};
  readonly merger: Merger;
  /** False once a table could not be read at all: what refers to its entries is then not at fault. */
  hasAllTables = true;
  private readonly variants: Mapping;
  private readonly variantsOrigin: Origin;

  constructor(
    raw: unknown,
    origin: Origin,
    private readonly tables: Tables,
  ) {
    this.merger = new Merger(this.document, (reference, key, list, entries, from) =>
      this.addTable(reference, key, list, entries, from),
    );
    if (!isMapping(raw)) {
      throw new InputError(
        `${raw === null ? 'is empty' : 'is not a case'}. \`centrecut init DIR\` writes one to start from`,
        origin.place,
      );
    }
    const { rest, taken } = take(raw, ['formatVersion', 'variants']);
    checkVersion(own(raw, taken.formatVersion), origin.at(taken.formatVersion));
    const variants = own(raw, taken.variants) ?? {};
    this.variantsOrigin = origin.at(taken.variants);
    if (!isMapping(variants))
      this.merger.report(this.variantsOrigin, `must be given by name, and not be ${shown(variants)}`);
    this.variants = isMapping(variants) ? variants : {};
    this.addKeys(rest, origin);
    this.merger.overriding = true;
  }

  get variantNames(): string[] {
    return Object.keys(this.variants);
  }

  addVariant(name: string, from: Origin, within: string[] = [], done = new Set<string>()): void {
    const raw = own(this.variants, name);
    if (raw === undefined) {
      const hint = didYouMean(name, this.variantNames) || ' The case has none.';
      return this.merger.report(from, `there is no variant ${quoted(name)}.${hint}`);
    }
    if (within.includes(name)) return this.merger.report(from, `the variant ${quoted(name)} extends itself`);
    if (within.length > 64) return this.merger.report(from, 'variants extend each other more than 64 deep');
    if (done.has(name)) return;
    done.add(name);
    const origin = this.variantsOrigin.at(name);
    if (!isMapping(raw))
      return raw === null ? undefined : this.merger.report(origin, `must have keys, and not be ${shown(raw)}`);
    const { rest, taken } = take(raw, ['extends']);
    for (const base of [own(raw, taken.extends) ?? []].flat()) {
      this.addVariant(
        isMapping(base) ? shown(base) : String(base as string),
        origin.at(taken.extends),
        [...within, name],
        done,
      );
    }
    this.droppingRegions(() => this.addKeys(rest, origin));
  }

  /** `key=value`, the value in YAML. */
  addOverride(setting: string): void {
    const origin = pointOrigin({ file: `--set ${setting.slice(0, 200)}` });
    this.merger.attempt(origin, () => {
      const [, key, text] = /^([^=]+)=(.*\S.*)$/s.exec(setting) ?? [];
      if (!key) throw new InputError('must be key=value, such as co2.price=100');
      const path = this.pathOf(key.trim().replace(/\[(\d+)\]/g, '.$1'));
      const parameters = Object.keys(this.document.parameters ?? {});
      if (path[0] === 'parameters' && path.length > 1 && !parameters.includes(String(path[1]))) {
        throw new InputError(`there is no parameter ${quoted(path[1])}.${didYouMean(String(path[1]), parameters)}`);
      }
      const { value } = parseYaml(text, origin.place.file ?? '');
      this.droppingRegions(() => this.merger.mergeKeys(caseSchema, this.document, Part.along(path, value), origin));
    });
  }

  private pathOf(key: string): (string | number)[] {
    const technology = /^(.+?)\.sites\./.exec(key)?.[1];
    const [list, at] = technology ? findPath(caseSchema, technology, this.document).path : [];
    if (typeof at === 'number') this.merger.sitesOf((this.document[list] as Mapping[])[at]);
    return findPath(caseSchema, key, this.document).path;
  }

  private addKeys(raw: Mapping, origin: Origin): void {
    const { rest, taken } = take(raw, ['tables']);
    const tables = own(raw, taken.tables) ?? {};
    const at = origin.at(taken.tables);
    if (!isMapping(tables)) this.merger.report(at, 'must say which key each table fills, as in {links: links.csv}');
    for (const [word, references] of Object.entries(isMapping(tables) ? tables : {})) {
      const key = keyNamed(caseSchema, word);
      if (key === undefined || !tableKeys.includes(key)) {
        this.merger.report(at.at(word), unknownKey(word, tableKeys));
        continue;
      }
      const entries = (this.document[key] ??= []) as Mapping[];
      for (const reference of [references].flat()) {
        if (typeof reference === 'string')
          this.addTable(reference, key, fieldOf(caseSchema, key), entries, at.at(word));
        else this.merger.report(at.at(word), `must be a file's name, not ${shown(reference)}`);
      }
    }
    this.merger.mergeKeys(caseSchema, this.document, rest, origin);
  }

  private addTable(reference: string, key: string, list: z.ZodType, entries: Mapping[], from: Origin): void {
    const added = this.merger.attempt(from, () => {
      new TableRows(this.merger, list, this.tables(reference, key)).addTo(entries);
      return true;
    });
    this.hasAllTables &&= added === true;
  }

  /** A region that a change removes takes along whatever lies in it. A mistyped one stays a problem. */
  private droppingRegions(change: () => void): void {
    const regions = (): unknown[] => ((this.document.regions ?? []) as Mapping[]).map(({ name }) => name);
    const dropped = new Set(regions());
    change();
    for (const name of regions()) dropped.delete(name);
    if (dropped.size === 0) return;
    const stays = (entry: Mapping): boolean =>
      ![entry.region, entry.from, entry.to].some((name) => dropped.has(name)) &&
      !(Array.isArray(entry.regions) && entry.regions.length > 0 && entry.regions.every((name) => dropped.has(name)));
    for (const key of tableKeys) {
      const entries = this.document[key] as Mapping[] | undefined;
      if (entries) this.document[key] = entries.filter(stays);
      for (const entry of entries ?? []) {
        if (entry.sites) entry.sites = (entry.sites as Mapping[]).filter(stays);
        if (Array.isArray(entry.regions)) entry.regions = entry.regions.filter((name) => !dropped.has(name));
      }
    }
  }
}

/** Splits off the keys that steer the reading. `taken` has each one as the file spells it. */
function take<Key extends string>(raw: Mapping, keys: Key[]): { rest: Mapping; taken: Record<Key, string> } {
  const spelled = keys.map((key) => [key, Object.keys(raw).find((word) => nameKey(word) === nameKey(key)) ?? key]);
  const words = new Set(spelled.map(([, word]) => word));
  // Keys that start with x- hold YAML anchors.
  const rest = Object.entries(raw).filter(([word]) => !words.has(word) && !word.startsWith('x-'));
  return { rest: Object.fromEntries(rest), taken: Object.fromEntries(spelled) };
}

function checkVersion(version: unknown, origin: Origin): void {
  if (version === undefined || Number(version) === FORMAT_VERSION) return;
  const newer = `the case has format version ${Number(version)}, and this Centrecut reads version ${FORMAT_VERSION}. Update Centrecut`;
  throw new InputError(Number(version) > FORMAT_VERSION ? newer : `must be ${FORMAT_VERSION}`, origin.place);
}
