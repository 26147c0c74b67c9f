import { z } from 'zod';

/** A list of things that a file may give as a map by name, as a list, or as a table. */
export interface Collection {
  /** The key that a map's names fill in. */
  label: string;
  /** The keys that tell one entry from another. Without them, entries may be alike. */
  identity?: string[];
  /** The key that a map's bare value fills in, as in `load: load.csv`. */
  shorthand?: string;
}

interface Kind {
  collection?: Collection;
  /** Takes numbers by year; a `value` also takes a parameter. */
  varies?: 'trajectory' | 'value';
}

const kinds = z.registry<Kind>();

export const kindOf = (schema: z.ZodType): Kind => kinds.get(schema) ?? {};

/** Gives each key of `T` a schema, so that the compiler notices a key of the case that files cannot set. */
export type ShapeOf<T> = { [Key in keyof T]-?: z.ZodType<T[Key]> };

export const required = <S extends z.ZodType>(schema: S, meaning: string): S => schema.describe(meaning);
export const optional = <S extends z.ZodType>(schema: S, meaning: string): z.ZodOptional<S> =>
  schema.optional().describe(meaning);

export const text = z.string();
export const name = z.string().min(1);
export const names = z.array(name);
export const number = z.number();
export const whole = z.int();
export const flag = z.boolean();

export const trajectory = z
  .union([number, z.record(z.string().regex(/^\d+$/), number)])
  .meta({ id: 'trajectory', description: 'A number, or numbers by year: {2025: 30, 2050: 45}.' });
kinds.add(trajectory, { varies: 'trajectory' });

export const value = z
  .union([trajectory, name, z.strictObject({ value: trajectory, times: name })])
  .meta({ id: 'value', description: "A number, numbers by year, a parameter's name, or {value, times: a parameter}." });
kinds.add(value, { varies: 'value' });

export const valuesByName = z.record(z.string(), value);

export function collection<S extends z.ZodObject>(
  entry: S,
  kind: Collection = { label: 'name', identity: ['name'] },
): z.ZodArray<S> {
  const schema = z.array(entry);
  kinds.add(schema, { collection: kind });
  return schema;
}

/** The schema of a key's value, optional or not. */
export function fieldOf(object: z.ZodObject, key: string): z.ZodType {
  const field: z.ZodType = object.shape[key];
  return field instanceof z.ZodOptional ? (field.unwrap() as z.ZodType) : field;
}

export const entryOf = (list: z.ZodType): z.ZodObject => (list as z.ZodArray<z.ZodObject>).element;
