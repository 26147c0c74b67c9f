import { z } from 'zod';
import { tableKeys } from './layers.ts';
import { caseSchema, FORMAT_VERSION } from './schema/case.ts';
import { kindOf } from './schema/kinds.ts';

export const SCHEMA_FILE = 'case.schema.json';

type Json = z.core.JSONSchema.BaseSchema;

const table: Json = { type: 'string', description: 'A table: links.csv, or book.xlsx#Sheet.' };
const numeral: Json = { type: 'string', pattern: '^-?[0-9][0-9 _.]*%?$' };

/** The JSON Schema of `case.yaml`, for editors. No key is required, since a table may give it. */
export function caseJsonSchema(): string {
  const { properties, ...rest } = z.toJSONSchema(caseSchema, { target: 'draft-7', reused: 'ref', override: asWritten });
  const tables = Object.fromEntries(tableKeys.map((key) => [key, { anyOf: [table, { type: 'array', items: table }] }]));
  const schema = {
    ...rest,
    title: 'Centrecut case',
    properties: {
      formatVersion: { const: FORMAT_VERSION, description: 'The version of this format.' },
      ...properties,
      tables: {
        description: 'Tables that fill a key before this file does.',
        type: 'object',
        properties: tables,
        additionalProperties: false,
      },
      variants: {
        description: 'By name: keys that --variant lays over the case. `extends` names the variants to apply first.',
        type: 'object',
        // The first choice gives completion; the second lets `extends` and null through.
        additionalProperties: { anyOf: [{ $ref: '#' }, { type: 'object' }] },
      },
    },
    patternProperties: { '^x-': { description: 'Not read: a place for YAML anchors.' } },
  };
  return `${JSON.stringify(schema)}\n`;
}

/** Widens the merged form of a key to the forms in which a file may write it. */
function asWritten({ zodSchema, jsonSchema: json }: { zodSchema: z.core.$ZodTypes; jsonSchema: Json }): void {
  delete json.required;
  const { collection } = kindOf(zodSchema as unknown as z.ZodType);
  const widen = (anyOf: Json[]): void => {
    for (const key of ['type', 'items', 'minimum', 'maximum']) delete json[key];
    json.anyOf = anyOf;
  };
  if (json.type === 'number') widen([{ type: 'number' }, numeral]);
  else if (collection && json.type === 'array') {
    const entry = json.items as Json;
    const list: Json = { type: 'array', items: { anyOf: [entry, { type: 'string' }] } };
    const bare: Json = { type: collection.shorthand ? ['string', 'array'] : 'null' } as Json;
    widen([{ type: 'object', additionalProperties: { anyOf: [entry, bare] } }, list, table]);
  }
}
