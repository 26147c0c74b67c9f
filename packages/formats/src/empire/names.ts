import { didYouMean, type Cell } from '@centrecut/tables';

/** EMPIRE deletes all whitespace from names. */
export function nameOf(cell: Cell | undefined): string {
  const name = String(cell ?? '').replace(/[\s\u200b\ufeff]+/g, '');
  return /^\d+[.,]0+$/.test(name) ? String(parseInt(name)) : name.normalize();
}

/** The names that a key column may hold. */
export class Domain {
  readonly names: ReadonlySet<string>;
  private readonly byLowerCase = new Map<string, string | undefined>();

  /** @param kind Such as "node", for messages. */
  constructor(
    readonly kind: string,
    names: Iterable<string>,
  ) {
    this.names = new Set(names);
    for (const name of this.names) {
      this.byLowerCase.set(name.toLowerCase(), this.byLowerCase.has(name.toLowerCase()) ? undefined : name);
    }
  }

  /** The name in a cell, in its own letter case or, where only one name fits, in another. */
  find(cell: Cell | undefined): string | undefined {
    const name = nameOf(cell);
    return this.names.has(name) ? name : this.byLowerCase.get(name.toLowerCase());
  }

  describeUnknown(cell: Cell): string {
    const name = nameOf(cell);
    return `"${name}" is no ${this.kind} of this dataset.${didYouMean(name, this.names)}`;
  }
}
