import type { Place } from '@centrecut/program';
import type { KeyPath, YamlFile } from '@centrecut/tables';

/** Where a piece of input was written, and how to reach its parts. */
export interface Origin {
  place: Place;
  /** The key or item within it. */
  at(key: string | number): Origin;
}

export function yamlOrigin(file: string, yaml: YamlFile, path: KeyPath = []): Origin {
  return {
    get place() {
      return { file, line: yaml.lineOf(path), column: path.join('.') || undefined };
    },
    at: (key) => yamlOrigin(file, yaml, [...path, key]),
  };
}

/** A cell or a flag: all its parts lie in the one place. */
export function pointOrigin(place: Place): Origin {
  const origin: Origin = { place, at: () => origin };
  return origin;
}

/** Remembers where each part of the merged case was last written. */
export class Origins {
  private readonly keys = new WeakMap<object, Map<string, Origin>>();
  private readonly entries = new WeakMap<object, Origin>();

  setKey(owner: object, key: string, origin: Origin): void {
    const keys = this.keys.get(owner) ?? new Map<string, Origin>();
    this.keys.set(owner, keys.set(key, origin));
  }

  setEntry(entry: object, origin: Origin): void {
    this.entries.set(entry, origin);
  }

  ofEntry(entry: object): Origin | undefined {
    return this.entries.get(entry);
  }

  /** The place of the deepest part of `path` that was written. */
  placeOf(root: object, path: KeyPath): Place | undefined {
    let origin: Origin | undefined;
    let part: unknown = root;
    for (const key of path) {
      if (typeof part !== 'object' || part === null || !Object.hasOwn(part, key)) break;
      const owner: object = part;
      part = (owner as Record<string, unknown>)[key];
      origin = this.entries.get(part as object) ?? this.keys.get(owner)?.get(String(key)) ?? origin;
    }
    return origin?.place;
  }
}
