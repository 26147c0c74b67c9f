import { InputError } from '@centrecut/program';
import { didYouMean, looksNumeric, nameKey, parseNumber, quoted } from '@centrecut/tables';
import { z } from 'zod';
import { type Trajectory, type Value, valueParts } from '../case/value.ts';
import { isMapping, pairsOf, Part, shown } from './data.ts';
import { kindOf } from './schema/kinds.ts';

/** A number, name, flag, list or value, as the case holds it. Throws an `InputError` without a place. */
export function readLeaf(schema: z.ZodType, raw: unknown, old?: unknown): unknown {
  if (raw === null) throw new InputError('has no value. Give it one, or leave the key out');
  const { varies } = kindOf(schema);
  if (varies === 'value') return readValue(raw, old as Value | undefined);
  if (varies === 'trajectory') return readTrajectory(raw, old as Trajectory | undefined);
  if (schema instanceof z.ZodNumber) return readNumber(raw, schema.isInt);
  if (schema instanceof z.ZodBoolean) return readFlag(raw);
  if (schema instanceof z.ZodEnum) return readChoice(raw, schema.options.map(String));
  if (schema instanceof z.ZodLiteral) return readChoice(raw, [...schema.values].map(String));
  if (schema instanceof z.ZodArray) return [raw].flat().map((item) => readLeaf(schema.element as z.ZodType, item));
  if (schema instanceof z.ZodUnion) {
    const [numeric, other] = schema.options as z.ZodType[];
    return readLeaf(Array.isArray(raw) || (typeof raw === 'string' && !looksNumeric(raw)) ? other : numeric, raw);
  }
  if (typeof raw === 'object') throw new InputError(`must be text, not ${shown(raw)}`);
  const text = String(raw as string | number | boolean);
  if (!schema.safeParse(text).success) throw new InputError('is empty. Give it a name, or leave the key out');
  return text;
}

function readNumber(raw: unknown, whole = false): number {
  if (typeof raw === 'string' && raw.includes(',') && looksNumeric(raw)) {
    throw new InputError(`${quoted(raw)} has a comma. Here numbers take a decimal point and no thousands separator`);
  }
  const number = typeof raw === 'string' ? parseNumber(raw.trim().replace(/(?<=\d)_(?=\d{3})/g, '')) : raw;
  if (typeof number !== 'number' || Number.isNaN(number)) throw new InputError(`must be a number, not ${shown(raw)}`);
  if (!Number.isFinite(number)) throw new InputError('must be a finite number. For no limit, leave it out');
  if (whole && !Number.isSafeInteger(number)) throw new InputError(`must be a whole number, not ${number}`);
  return number;
}

function readFlag(raw: unknown): boolean {
  const word = typeof raw === 'object' ? '' : String(raw as string).toLowerCase();
  // With the words that Excel writes to CSV in other languages.
  if (/^(true|yes|y|on|1|wahr|vrai|sann|sand|sant|waar|vero|verdadero|tosi|prawda)$/.test(word)) return true;
  if (/^(false|no|n|off|0|falsch|faux|usann|falsk|falskt|onwaar|falso|epätosi|fałsz)$/.test(word)) return false;
  throw new InputError(`must be true or false, not ${shown(raw)}`);
}

function readChoice(raw: unknown, choices: string[]): string {
  const word = typeof raw === 'string' ? raw : '';
  const choice = choices.find((other) => nameKey(other) === nameKey(word));
  if (choice === undefined) throw new InputError(`cannot be ${shown(raw)}.${didYouMean(word, choices)}`);
  return choice;
}

function readTrajectory(raw: unknown, old?: Trajectory): Trajectory {
  if (Array.isArray(raw)) throw new InputError('takes numbers by year, as in {2025: 30, 2050: 45}, not a list');
  if (!isMapping(raw)) return readNumber(raw);
  const pairs = pairsOf(raw);
  if (pairs.length === 0) throw new InputError('needs a number for at least one year');
  if (raw instanceof Part && typeof old === 'number') {
    throw new InputError(`is already ${old} in every year. Give one number, or a number for each year`);
  }
  const years: Record<number, number> = raw instanceof Part && typeof old === 'object' ? { ...old } : {};
  for (const [year, number] of pairs) {
    if (!/^\d{1,5}$/.test(year)) throw new InputError(`${quoted(year)} is not a year. Write {2025: 30, 2050: 45}`);
    if (number === null)
      throw new InputError(`has no number for ${year}. Write {2025: 30.5, 2050: 45}, with decimal points`);
    years[Number(year)] = readNumber(number);
  }
  return years;
}

function readValue(raw: unknown, old?: Value): Value {
  if (typeof raw === 'string' && /^[\p{L}_]/u.test(raw)) return raw;
  if (!isMapping(raw)) return readTrajectory(raw);
  const before: { value?: Trajectory; times?: string } = old === undefined ? {} : valueParts(old);
  const given = new Map(pairsOf(raw));
  if (!given.has('times') && !given.has('value')) {
    const value = readTrajectory(raw, typeof old === 'string' ? undefined : before.value);
    return raw instanceof Part && before.times !== undefined ? { value, times: before.times } : value;
  }
  const stray = [...given.keys()].find((key) => key !== 'times' && key !== 'value');
  if (stray !== undefined) throw new InputError(`cannot have ${quoted(stray)}. Write {value: ..., times: a parameter}`);
  const value = given.has('value') ? readTrajectory(given.get('value'), before.value) : before.value;
  const times = given.has('times') ? given.get('times') : before.times;
  if (value === undefined) throw new InputError('has `times`, but no value to multiply');
  if (times === undefined || times === null) return value;
  if (typeof times !== 'string') throw new InputError(`\`times\` must name one of the parameters, not ${shown(times)}`);
  return { value, times };
}
