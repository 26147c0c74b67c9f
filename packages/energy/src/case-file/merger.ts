import { InputError, type Problem } from '@centrecut/program';
import { closestName, nameKey, quoted } from '@centrecut/tables';
import { z } from 'zod';
import { isMapping, type Mapping, own, pairsOf, Part, put, shown } from './data.ts';
import { keyNamed, unknownKeyOf } from './key-path.ts';
import { readLeaf } from './leaves.ts';
import { falseFriend, percentOfNothing } from './misreadings.ts';
import { type Origin, Origins } from './origins.ts';
import { type Collection, entryOf, fieldOf, kindOf } from './schema/kinds.ts';

/** Adds the rows of the table at `reference` to a collection. */
export type TableReader = (reference: string, key: string, schema: z.ZodType, entries: Mapping[], from: Origin) => void;

/** Lays one piece of input after another over a case: tables, YAML, variants, overrides. */
export class Merger {
  readonly problems: Problem[] = [];
  readonly warnings: Problem[] = [];
  readonly origins = new Origins();
  /** In variants and overrides: null removes, and a list keeps only what it names. */
  overriding = false;
  /** Keys whose value was refused, and that are therefore not to be called missing too. */
  private readonly refused = new WeakMap<object, Set<string>>();
  private readonly indexes = new WeakMap<Mapping[], Map<string, Mapping[]>>();

  /** Entries that variants and overrides have added. */
  private readonly added = new WeakSet<Mapping>();

  constructor(
    private readonly document: Mapping,
    private readonly readTable: TableReader,
  ) {}

  /** A technology that stood in every region still does when a variant or an override changes one site. */
  sitesOf(technology: Mapping): Mapping[] {
    const everywhere = this.overriding && !this.added.has(technology);
    const regions = (everywhere ? (this.document.regions ?? []) : []) as Mapping[];
    return (technology.sites ??= regions.map(({ name }) => ({ region: name }))) as Mapping[];
  }

  mergeKeys(schema: z.ZodObject, target: Mapping, raw: unknown, origin: Origin): void {
    if (!isMapping(raw)) {
      if (raw !== null)
        this.report(
          origin,
          `must have keys such as ${Object.keys(schema.shape).slice(0, 4).join(', ')}, and not be ${shown(raw)}`,
        );
      return;
    }
    const seen = new Set<string>();
    for (const [word, value] of pairsOf(raw)) {
      const key = keyNamed(schema, word);
      if (key === undefined) this.report(origin.at(word), unknownKeyOf(word, schema));
      else if (seen.has(key)) this.report(origin.at(word), `${quoted(key)} is given twice`);
      else this.mergeKey(fieldOf(schema, key), target, key, value, origin.at(word));
      seen.add(key ?? word);
      const doubt = key && (falseFriend(word) ?? percentOfNothing(key, value));
      if (doubt) this.warn(origin.at(word), doubt);
    }
  }

  /** The entry that has these keys' values, made if there is none yet. */
  entry(list: z.ZodType, entries: Mapping[], keys: Mapping, origin: Origin): Mapping {
    const { label, identity = Object.keys(keys) } = collectionOf(list);
    const alike = this.alike(entries, label, keys[label]);
    const known = alike.find((entry) => identity.every((key) => entry[key] === keys[key]));
    if (known) return known;
    const other = alike.find((entry) => entry[label] !== keys[label]);
    if (other)
      this.warn(
        origin,
        `${shown(keys[label])} and ${shown(other[label])} count as two. Spell them alike if they are one`,
      );
    return this.add(list, entries, keys, origin);
  }

  add(list: z.ZodType, entries: Mapping[], keys: Mapping, origin: Origin): Mapping {
    const { label } = collectionOf(list);
    const entry = { ...keys };
    this.alike(entries, label, keys[label]).push(entry);
    entries.push(entry);
    if (this.overriding) this.added.add(entry);
    this.origins.setEntry(entry, origin);
    return entry;
  }

  wasRefused(owner: object, key: string): boolean {
    return this.refused.get(owner)?.has(key) ?? false;
  }

  report(origin: Origin, message: string): void {
    this.problems.push({ ...origin.place, message });
  }

  warn(origin: Origin, message: string): void {
    this.warnings.push({ ...origin.place, message });
  }

  /** Runs a step whose errors have no place of their own, or lie in another file. */
  attempt<T>(origin: Origin, step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems)
        this.problems.push(problem.file ? problem : { ...origin.place, ...problem });
      return undefined;
    }
  }

  private mergeKey(schema: z.ZodType, target: Mapping, key: string, raw: unknown, origin: Origin): void {
    const old =
      key === 'sites' && kindOf(schema).collection && isMapping(raw) ? this.sitesOf(target) : own(target, key);
    if (raw === null && this.overriding) {
      delete target[key];
      return;
    }
    // A stand-in for a refused number lets the checks go on, without complaints that only follow from its absence.
    const standIn = kindOf(schema).varies ? (old ?? 1) : undefined;
    const value = this.attempt(origin, () => this.merge(schema, key, old, raw, origin)) ?? standIn;
    if (value === undefined) {
      this.refused.set(target, (this.refused.get(target) ?? new Set()).add(key));
      return;
    }
    put(target, key, value);
    this.origins.setKey(target, key, origin);
  }

  private merge(schema: z.ZodType, key: string, old: unknown, raw: unknown, origin: Origin): unknown {
    if (kindOf(schema).collection) return this.mergeCollection(schema, key, (old ?? []) as Mapping[], raw, origin);
    const list =
      schema instanceof z.ZodUnion && (schema.options as z.ZodType[]).find((option) => kindOf(option).collection);
    if (list && typeof raw === 'object')
      return this.mergeCollection(list, key, Array.isArray(old) ? old : [], raw, origin);
    const target = (old ?? {}) as Mapping;
    if (schema instanceof z.ZodObject) this.mergeKeys(schema, target, raw, origin);
    else if (!(schema instanceof z.ZodRecord)) return readLeaf(schema, raw, old);
    else if (isMapping(raw)) {
      for (const [name, value] of pairsOf(raw))
        this.mergeKey(schema.valueType as z.ZodType, target, name, value, origin.at(name));
    } else if (raw !== null) throw new InputError(`must be given by name, as in {name: ...}, and not be ${shown(raw)}`);
    return target;
  }

  private mergeCollection(list: z.ZodType, key: string, old: Mapping[], raw: unknown, origin: Origin): Mapping[] {
    if (raw instanceof Part) {
      if (raw.value === null) return old.toSpliced(Number(raw.key), 1);
      this.mergeEntry(list, old[Number(raw.key)], raw.value, origin);
      return old;
    }
    if (Array.isArray(raw)) return this.mergeList(list, old, raw, origin);
    if (isMapping(raw)) return this.mergeMap(list, old, raw, origin);
    if (raw === null) return old;
    if (typeof raw !== 'string' || !/\.\w+(#|$)/.test(raw)) {
      throw new InputError(`must be a list in [brackets], entries by name, or a table's file name, not ${shown(raw)}`);
    }
    const entries = this.overriding ? [] : old;
    this.readTable(raw, key, list, entries, origin);
    return entries;
  }

  private mergeEntry(list: z.ZodType, entry: Mapping, raw: unknown, origin: Origin): void {
    const { shorthand } = collectionOf(list);
    if (shorthand && raw !== null && !isMapping(raw)) {
      for (const key of Object.keys(entry)) if (key !== 'name') delete entry[key];
      this.mergeKeys(entryOf(list), entry, new Part(shorthand, raw), { place: origin.place, at: () => origin });
    } else this.mergeKeys(entryOf(list), entry, raw, origin);
  }

  private mergeMap(list: z.ZodType, entries: Mapping[], raw: Mapping, origin: Origin): Mapping[] {
    const { label } = collectionOf(list);
    const names = entries.map((entry) => String(entry[label]));
    const removed = new Set<Mapping>();
    for (const [name, body] of Object.entries(raw)) {
      const at = origin.at(name);
      const keys = this.keysOf(list, { ...(isMapping(body) && body), [label]: name }, at);
      if (!keys) continue;
      const matches = this.alike(entries, label, keys[label]).filter((entry) =>
        Object.keys(keys).every((key) => entry[key] === keys[key]),
      );
      if (matches.length === 0 && this.overriding) this.checkNewName(name, body, names, at);
      if (body === null && this.overriding) for (const entry of matches) removed.add(entry);
      else if (matches.length > 1) this.report(at, `${quoted(name)} names several entries. Give them as a list`);
      else this.mergeEntry(list, matches[0] ?? this.entry(list, entries, keys, at), body, at);
    }
    return entries.filter((entry) => !removed.has(entry));
  }

  /** In a variant, a mistyped name would add an entry and leave the intended one as it was. */
  private checkNewName(name: string, body: unknown, names: string[], origin: Origin): void {
    const closest = closestName(name, names);
    const hint = closest === undefined ? '' : ` Did you mean ${quoted(closest)}?`;
    if (body === null) this.report(origin, `there is no ${quoted(name)} to remove.${hint || ' To add it, write {}'}`);
    else if (hint && name.length > 3 && Math.abs(name.length - (closest?.length ?? 0)) <= 1)
      this.warn(origin, `adds a new entry.${hint}`);
  }

  private mergeList(list: z.ZodType, old: Mapping[], items: unknown[], origin: Origin): Mapping[] {
    const { label, identity } = collectionOf(list);
    const listed = new Set<Mapping>();
    items.forEach((item, index) => {
      const at = origin.at(index);
      const body = isMapping(item) ? item : { [label]: item };
      const keys = this.keysOf(list, body, at);
      if (!keys) return;
      const entry = identity && label in keys ? this.entry(list, old, keys, at) : this.add(list, old, keys, at);
      if (listed.has(entry)) this.report(at, `${shown(keys[label])} is in the list twice`);
      listed.add(entry);
      this.mergeKeys(entryOf(list), entry, body, at);
    });
    return this.overriding ? [...listed] : old;
  }

  /** Those keys of `body` that say which entry it is. */
  private keysOf(list: z.ZodType, body: Mapping, origin: Origin): Mapping | undefined {
    const { label, identity = [label, 'carrier'] } = collectionOf(list);
    const schema = entryOf(list);
    return this.attempt(origin, () => {
      const keys: Mapping = {};
      for (const [word, value] of Object.entries(body)) {
        const key = keyNamed(schema, word);
        if (key !== undefined && identity.includes(key)) keys[key] = readLeaf(fieldOf(schema, key), value);
      }
      return keys;
    });
  }

  private alike(entries: Mapping[], label: string, name: unknown): Mapping[] {
    const bucket = (index: Map<string, Mapping[]>, of: unknown): Mapping[] => {
      const key = nameKey(String(of));
      return index.get(key) ?? (index.set(key, []).get(key) as Mapping[]);
    };
    let index = this.indexes.get(entries);
    if (!index) {
      this.indexes.set(entries, (index = new Map()));
      for (const entry of entries) bucket(index, entry[label]).push(entry);
    }
    return bucket(index, name);
  }
}

export const collectionOf = (list: z.ZodType): Collection => kindOf(list).collection as Collection;
