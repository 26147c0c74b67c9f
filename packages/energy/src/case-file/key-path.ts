import { InputError } from '@centrecut/program';
import { closestName, didYouMean, nameKey, quoted } from '@centrecut/tables';
import { z } from 'zod';
import { isMapping, type Mapping, own } from './data.ts';
import { caseSchema } from './schema/case.ts';
import { entryOf, fieldOf, kindOf } from './schema/kinds.ts';
import { synonymOf, translationOf } from './synonyms.ts';

const spellings = new WeakMap<z.ZodObject, Map<string, string>>();

/** The key that `word` spells, in any letter case and with or without spaces and underscores. */
export function keyNamed(object: z.ZodObject, word: string): string | undefined {
  const keys = spellings.get(object) ?? new Map(Object.keys(object.shape).map((key) => [nameKey(key), key]));
  spellings.set(object, keys);
  return keys.get(word) ?? keys.get(nameKey(word));
}

export function unknownKey(word: string, keys: readonly string[]): string {
  if (/^\d+$/.test(word)) return `${quoted(word)} is not a key. If it follows a decimal comma, write a point`;
  if (/^\S+:\S/.test(word)) return `${quoted(word)} needs a space after its colon`;
  const advice = translationOf(word);
  if (advice) return `${quoted(word)} is not a key here. ${advice}`;
  return `${quoted(word)} is not a key here.${didYouMean(synonymOf(word, keys) ?? word, keys)}`;
}

/** The keys that have `word` among their own. */
function ownersOf(word: string, object: z.ZodObject): string[] {
  return Object.keys(object.shape).filter((key) => {
    const field = fieldOf(object, key);
    const inner = kindOf(field).collection ? entryOf(field) : field;
    return inner instanceof z.ZodObject && keyNamed(inner, word) !== undefined;
  });
}

/** As `unknownKey`, but a key that only stands in the wrong place is told where it belongs. */
export function unknownKeyOf(word: string, object: z.ZodObject): string {
  const keys = Object.keys(object.shape);
  const plain = unknownKey(word, keys);
  if (synonymOf(word, keys)) return plain;
  const under = (owners: string[]): string => `It belongs under ${owners.slice(0, 4).map(quoted).join(' or ')}`;
  const inner = ownersOf(word, object);
  if (inner.length > 0) return `${quoted(word)} is not a key here. ${under(inner)}`;
  if (closestName(word, keys)) return plain;
  if (keyNamed(caseSchema, word))
    return `${quoted(word)} is not a key here. It belongs at the top of the case, with no indent`;
  const others = ownersOf(word, caseSchema);
  return others.length > 0 ? `${quoted(word)} is not a key here. ${under(others)}.${didYouMean(word, keys)}` : plain;
}

/** For a key that is missing: what it is to hold. */
export function meaningOf(path: readonly PropertyKey[]): string | undefined {
  let schema: z.ZodType | undefined = caseSchema;
  let meaning: string | undefined;
  for (const step of path) {
    if (schema instanceof z.ZodUnion)
      schema = (schema.options as z.ZodType[]).find((option) => kindOf(option).collection);
    if (schema instanceof z.ZodArray) schema = schema.element as z.ZodType;
    else if (schema instanceof z.ZodObject && Object.hasOwn(schema.shape, step)) {
      meaning = (schema.shape[String(step)] as z.ZodType).description;
      schema = fieldOf(schema, String(step));
    } else return undefined;
  }
  return meaning;
}

export interface FoundPath {
  /** Keys, and positions in collections. */
  path: (string | number)[];
  schema: z.ZodType;
}

/**
 * Follows `generators.wind.sites.DE.capitalCost.2030`, or a heading such as `Energy capital cost 2030`, through the
 * schema and the data so far. Names may hold dots and spaces themselves. Throws an `InputError` without a place.
 */
export function findPath(schema: z.ZodType, text: string, data?: unknown): FoundPath {
  if (text === '') return { path: [], schema };
  const step = firstStep(schema, text, data);
  const inner = typeof data === 'object' && data !== null ? own(data as Mapping, String(step.key)) : undefined;
  const found = findPath(step.schema, step.rest, inner);
  return { path: [step.key, ...found.path], schema: found.schema };
}

interface Step {
  key: string | number;
  schema: z.ZodType;
  rest: string;
}

function firstStep(schema: z.ZodType, text: string, data: unknown): Step {
  const cuts = [...text.slice(0, 1000).matchAll(/[._ ]/g)].map(({ index }) => [
    text.slice(0, index),
    text.slice(index + 1).trim(),
  ]);
  const splits = [[text, ''], ...cuts.reverse()];
  const [first] = text.split('.');
  const { collection, varies } = kindOf(schema);
  if (collection) return entryStep(schema, splits, Array.isArray(data) ? data : []);
  if (schema instanceof z.ZodObject) {
    for (const [head, rest] of splits) {
      const key = keyNamed(schema, head);
      if (key !== undefined && (rest === '' || hasParts(fieldOf(schema, key))))
        return { key, schema: fieldOf(schema, key), rest };
    }
    throw new InputError(unknownKeyOf(keyNamed(schema, first) ? text : first, schema));
  }
  if (schema instanceof z.ZodRecord) {
    const known = splits.find(([head]) => isMapping(data) && Object.hasOwn(data, head));
    const [key, rest] = known ?? splits.find(([, rest]) => /^(\d{4}|times)$/.test(rest)) ?? splits[0];
    return { key, schema: schema.valueType as z.ZodType, rest };
  }
  const key = first.toLowerCase();
  if (varies && (/^\d+$/.test(text) || (varies === 'value' && /^(times|value|value\.\d+)$/i.test(text)))) {
    return { key, schema: key === 'times' ? z.string() : schema, rest: text.slice(key.length + 1) };
  }
  throw new InputError(`${quoted(text)} is not a year`);
}

function hasParts(schema: z.ZodType): boolean {
  const { collection, varies } = kindOf(schema);
  return Boolean(collection ?? varies) || schema instanceof z.ZodObject || schema instanceof z.ZodRecord;
}

/** By name; by name and region or carrier, as in `hydro.NO`; or by position from 0. */
function entryStep(list: z.ZodType, splits: string[][], entries: Mapping[]): Step {
  const label = kindOf(list).collection?.label ?? 'name';
  const schema = entryOf(list);
  const short = entries.map((entry) => String(entry[label]));
  const long = entries.map((entry, at) =>
    [short[at], label === 'region' ? entry.carrier : entry.region].filter(Boolean).join('.'),
  );
  for (const [head, rest] of splits) {
    const names = long.includes(head) ? long : short;
    const key = names.indexOf(head);
    if (key >= 0 && key === names.lastIndexOf(head)) return { key, schema, rest };
    if (key >= 0)
      throw new InputError(`${quoted(head)} names several entries. Give the position of one, such as ${key}`);
    if (/^\d+$/.test(head) && Number(head) < entries.length) return { key: Number(head), schema, rest };
  }
  const [word] = splits[0][0].split('.');
  throw new InputError(`there is no entry ${quoted(word)}.${didYouMean(word, short)}`);
}
