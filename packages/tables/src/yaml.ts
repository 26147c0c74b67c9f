import { InputError, type Problem } from '@centrecut/program';
import { isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, type Node, parseDocument, type YAMLError } from 'yaml';
import { fileLimits } from './limits.ts';
import { throwProblems } from './problems.ts';
import { quoted, readText } from './text.ts';

export type KeyPath = readonly (string | number)[];

export interface YamlFile {
  /** Plain data. Mappings have no prototype, so any name is safe as a key. */
  value: unknown;
  /** The line of the key or item at this path, or of its nearest parent that exists. */
  lineOf(path: KeyPath): number | undefined;
}

export function readYaml(file: string): YamlFile {
  return parseYaml(readText(file, fileLimits.yamlBytes), file);
}

export function parseYaml(source: string, file: string): YamlFile {
  const text = source.replace(/^```\w*$/gm, '').replaceAll('\u00a0', ' ');
  checkBrackets(text, file);
  const lineCounter = new LineCounter();
  // The library's own check for repeated keys is quadratic, and its core schema keeps NO (Norway) from being false.
  const document = parseDocument(text, { lineCounter, uniqueKeys: false, prettyErrors: false, schema: 'core' });
  const lineAt = (offset = 0): number => lineCounter.linePos(offset).line;
  // One slip upsets all that follows it.
  throwProblems(
    document.errors.slice(0, 1).map((error) => ({ file, line: lineAt(error.pos[0]), message: explain(error) })),
  );
  const converter = new Converter(file, lineAt);
  const value = converter.convert(document.contents, 0);
  throwProblems(converter.problems);
  return {
    value,
    lineOf(path) {
      let line: number | undefined;
      let at = value;
      for (const key of path) {
        if (typeof at !== 'object' || at === null) break;
        line = converter.lines.get(at)?.get(String(key)) ?? line;
        at = (at as Record<string, unknown>)[key];
      }
      return line;
    },
  };
}

function explain({ code, message }: YAMLError): string {
  if (code === 'MULTIPLE_DOCS') return 'a second YAML document starts here. Remove the --- line';
  if (code === 'TAB_AS_INDENT') return 'is indented with a tab. Use spaces';
  if (code === 'RESOURCE_EXHAUSTION') return tooDeep;
  return `is not valid YAML: ${message.split('\n')[0].slice(0, 200)}. Check the indentation, and quote text that holds ": " or "#"`;
}

const tooDeep = `is nested deeper than the limit of ${fileLimits.yamlDepth} levels`;

/** Before parsing, which recurses. */
function checkBrackets(text: string, file: string): void {
  let depth = 0;
  for (const token of new Lexer().lex(text)) {
    if (token === ']' || token === '}') depth--;
    else if ((token === '[' || token === '{') && ++depth > fileLimits.yamlDepth)
      throw new InputError(tooDeep, { file });
  }
}

/** Makes plain data of the nodes, and keeps each key's line. An alias shares its anchor's value. */
class Converter {
  readonly problems: Problem[] = [];
  readonly lines = new WeakMap<object, Map<string, number>>();
  private readonly anchors = new Map<string, { value: unknown; size: number; height: number }>();
  private values = 0;
  private aliased = 0;
  private deepest = 0;

  constructor(
    private readonly file: string,
    private readonly lineAt: (offset?: number) => number,
  ) {}

  convert(node: unknown, depth: number): unknown {
    if (isAlias(node)) return this.resolve(node.source, node, depth);
    if (!isScalar(node) && !isMap(node) && !isSeq(node)) return null;
    const [valuesBefore, deepestBefore] = [this.values++, this.deepest];
    this.deepest = 0;
    this.reach(depth, node);
    const value = isScalar(node)
      ? node.value
      : isSeq(node)
        ? this.list(node.items, depth)
        : this.mapping(node.items, depth);
    if (node.anchor)
      this.anchors.set(node.anchor, { value, size: this.values - valuesBefore, height: this.deepest - depth });
    this.deepest = Math.max(this.deepest, deepestBefore);
    return value;
  }

  private resolve(name: string, node: Node, depth: number): unknown {
    const anchor = this.anchors.get(name);
    if (!anchor) throw this.error(`the alias *${name} needs a finished anchor &${name} above it`, node);
    this.values += anchor.size;
    this.aliased += anchor.size;
    if (this.aliased > fileLimits.yamlAliasValues) {
      throw this.error(`the aliases expand to more than the limit of ${fileLimits.yamlAliasValues} values`, node);
    }
    this.reach(depth + anchor.height, node);
    return anchor.value;
  }

  private reach(depth: number, node: Node): void {
    if (depth > fileLimits.yamlDepth) throw this.error(tooDeep, node);
    this.deepest = Math.max(this.deepest, depth);
  }

  private list(items: unknown[], depth: number): unknown[] {
    const thousands = items.find(
      (item) => isScalar(item) && item.type === 'PLAIN' && /^000(\.\d+)?$/.test(item.source ?? ''),
    );
    if (thousands)
      throw this.error('"000" stands alone, after a comma. Write numbers without thousands separators', thousands);
    const list = items.map((item) => this.convert(item, depth + 1));
    if (items.some((item) => !isScalar(item)) || items.length < 1000) {
      this.lines.set(list, new Map(items.map((item, index) => [String(index), this.lineOf(item)])));
    }
    return list;
  }

  private mapping(pairs: { key: unknown; value: unknown }[], depth: number): Record<string, unknown> {
    const mapping: Record<string, unknown> = Object.create(null);
    const lines = new Map<string, number>();
    const merged: unknown[] = [];
    for (const pair of pairs) {
      const line = this.lineOf(pair.key);
      if (!isScalar(pair.key)) throw new InputError('a key must be a plain name', { file: this.file, line });
      // As written: a region 01 stays "01".
      const key = pair.key.source ?? String(pair.key.value);
      const value = this.convert(pair.value, depth + 1);
      if (key === '<<' && pair.key.type === 'PLAIN') merged.push(...[value].flat());
      else if (lines.has(key)) {
        this.problems.push({
          file: this.file,
          line,
          message: `the key ${quoted(key)} is already on line ${lines.get(key)}`,
        });
      } else {
        mapping[key] = value;
        lines.set(key, line);
      }
    }
    for (const base of merged) {
      if (typeof base !== 'object' || base === null) throw this.error('<< must be given a mapping', pairs[0].key);
      for (const [key, value] of Object.entries(base)) {
        if (lines.has(key)) continue;
        mapping[key] = value;
        lines.set(key, this.lines.get(base)?.get(key) ?? 1);
      }
    }
    this.lines.set(mapping, lines);
    return mapping;
  }

  private lineOf(node: unknown): number {
    return this.lineAt((node as Node | null)?.range?.[0]);
  }

  private error(message: string, node: unknown): InputError {
    return new InputError(message, { file: this.file, line: this.lineOf(node) });
  }
}
