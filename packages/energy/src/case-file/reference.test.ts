import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { fileLimits, parseYaml } from '@centrecut/tables';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { folderWith } from '../../../../test/support/folder-with.ts';
import { caseJsonSchema } from './json-schema.ts';
import { readCase } from './read-case.ts';
import { plantTerms, sizing } from './schema/assets.ts';
import { caseSchema } from './schema/case.ts';
import { entryOf, fieldOf, kindOf } from './schema/kinds.ts';
import { starterCase } from './starter-case.ts';
import { writeCase } from './write-case.ts';

const inProject = (path: string) => fileURLToPath(new URL(`../../../../${path}`, import.meta.url));
const page = readFileSync(inProject('docs/case-reference.md'), 'utf8');
const examples = [...page.matchAll(/```(?:yaml|csv)\n(.*?)```/gs)].map(([, text]) => text);

describe('the JSON Schema', () => {
  it('is shipped as the reader has it', () =>
    expect(caseJsonSchema()).toMatchFileSnapshot(inProject('schema/case.schema.json')));

  it('accepts cases as they are written, and no mistyped key', () => {
    const schema = z.fromJSONSchema(JSON.parse(caseJsonSchema()));
    const errorOf = (text = '') => schema.safeParse(parseYaml(text, 'case.yaml').value).error;
    const fixture = inProject('packages/energy/src/case-file/fixtures/version-1/case.yaml');
    const starter = starterCase('a').get('case.yaml');
    for (const text of [starter, readFileSync(fixture, 'utf8'), writeCase(readCase(fixture).case).get('case.yaml')]) {
      expect(errorOf(text)).toBeUndefined();
    }
    expect(errorOf(starter?.replace('retires', 'retire'))).toBeDefined();
    expect(errorOf(starter?.replace('lifetime: 30', 'lifetime: long'))).toBeDefined();
  });
});

const groups = { 'Capacity keys': sizing, 'Plant keys': plantTerms };
const link = (title: string) => `[${title.toLowerCase()}](#${title.toLowerCase().replace(' ', '-')})`;

function typeOf(schema) {
  const { collection, varies } = kindOf(schema);
  if (collection || varies) return varies ?? 'entries';
  if (schema instanceof z.ZodEnum) return schema.options.map((option) => `\`${option}\``).join(', ');
  if (schema instanceof z.ZodLiteral) return `\`${String(schema.value)}\``;
  if (schema instanceof z.ZodUnion) return schema.options.map(typeOf).join(' or ');
  if (schema instanceof z.ZodArray) return `list of ${typeOf(schema.element)}`;
  if (schema instanceof z.ZodRecord) return `${typeOf(schema.valueType)} by name`;
  if (schema instanceof z.ZodNumber) return schema.isInt ? 'integer' : 'number';
  return { string: 'text', boolean: 'true or false', object: 'keys' }[schema.type];
}

/** A section for these keys, then one for each key that has keys of its own. */
function sections(title: string, object: z.ZodObject, prefix = ''): string[] {
  const shared = Object.entries(groups).findLast(
    ([name, shape]) => name !== title && Object.keys(shape).every((key) => object.shape[key] === shape[key]),
  );
  const keys = Object.keys(object.shape).filter((key) => !(shared && key in shared[1]));
  if (keys.length === 0) return [];
  const rows = keys.map((key) => {
    const name = object.shape[key] instanceof z.ZodOptional ? `\`${key}\`` : `**\`${key}\`**`;
    return `| ${name} | ${typeOf(fieldOf(object, key))} | ${object.shape[key].description} |\n`;
  });
  const inner = keys.flatMap((key) => {
    const field = fieldOf(object, key);
    const keyed = kindOf(field).collection ? entryOf(field) : field;
    return keyed instanceof z.ZodObject && key !== 'sites' ? sections(prefix + key, keyed, `${prefix}${key}.`) : [];
  });
  const also = shared ? `The ${link(shared[0])}, and:\n\n` : '';
  return [`\n### ${title}\n\n${also}| Key | Type | Meaning |\n|---|---|---|\n${rows.join('')}`, ...inner];
}

describe('the case reference', () => {
  it('lists the keys of the schema', () => {
    const all = [
      ...sections('Top level', caseSchema),
      ...Object.entries(groups).flatMap(([title, shape]) => sections(title, z.object(shape))),
    ];
    return expect(page.slice(0, page.indexOf('-->\n') + 4) + all.join('')).toMatchFileSnapshot(
      inProject('docs/case-reference.md'),
    );
  });

  it('states the limits on files', () => {
    const { fileBytes, unzippedBytes, rows, cells, hours, yamlBytes, yamlDepth, yamlAliasValues } = fileLimits;
    expect(page).toContain(`| ${Math.max(fileBytes, unzippedBytes) / 1e6} MB |`);
    expect(page).toContain(`${rows / 1e6} million rows, ${cells / 1e6} million cells`);
    expect(page).toContain(`${hours.toLocaleString('en')} hours`);
    expect(page).toContain(
      `${yamlBytes / 1e6} MB, ${yamlDepth} levels of nesting, ${yamlAliasValues / 1e6} million values`,
    );
  });

  it('shows examples that work', () => {
    const [whole, table] = examples;
    const yaml = `${whole.replace(/variants:.*/s, examples.at(-1) ?? '')}tables: {generators: generators.csv}`;
    const folder = folderWith([
      ['case.yaml', yaml],
      ['generators.csv', table],
    ]);
    expect(readCase(folder).warnings).toEqual([]);
    expect(readCase(folder, { variant: 'small' }).case).toMatchObject({
      links: [],
      generators: [{ lifetime: 25, sites: [{ existing: 400 }] }],
    });
    const set = [...page.matchAll(/--set '?([a-z][^\s']*)/g)].map(([, setting]) => setting);
    expect(readCase(folderWith(starterCase('a')), { set }).case).toMatchObject({ co2: { price: 200 }, trees: [] });
  });
});
