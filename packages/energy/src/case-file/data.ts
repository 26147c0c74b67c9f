import { quoted } from '@centrecut/tables';

export type Mapping = Record<string, unknown>;

/** One key of something, as a table's cell or `--set` gives it. The other keys stay as they are. */
export class Part {
  constructor(
    readonly key: string,
    readonly value: unknown,
  ) {}

  static along(path: readonly (string | number)[], value: unknown): unknown {
    return path.reduceRight((inner, key) => new Part(String(key), inner), value);
  }
}

export function isMapping(raw: unknown): raw is Mapping {
  return typeof raw === 'object' && raw !== null && !Array.isArray(raw);
}

export function pairsOf(raw: Mapping | Part): [string, unknown][] {
  return raw instanceof Part ? [[raw.key, raw.value]] : Object.entries(raw);
}

/** Users choose these keys, and `constructor` or `__proto__` must be one like any other. */
export function own(mapping: Mapping, key: string): unknown {
  return Object.hasOwn(mapping, key) ? mapping[key] : undefined;
}

export function put(mapping: Mapping, key: string, value: unknown): void {
  Object.defineProperty(mapping, key, { value, enumerable: true, writable: true, configurable: true });
}

export function shown(raw: unknown): string {
  if (Array.isArray(raw)) return 'a list';
  if (isMapping(raw)) return 'a set of keys';
  return typeof raw === 'string' ? quoted(raw) : String(raw);
}
