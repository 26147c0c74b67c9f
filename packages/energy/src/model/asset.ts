/** Something that has a capacity or a fate: a technology in a region, a side of a store, a link, a field. */
export interface Asset {
  /** Unique in the case, and the same in every program built from it. */
  id: string;
  kind: 'generator' | 'converter' | 'storage' | 'link' | 'field';
  /** The technology's, link's or field's. */
  name: string;
  group: string;
  region: string;
  /** A link's other end. */
  to?: string;
  /** What it makes, holds or carries; empty for a field. */
  carrier: string;
  /** Of its capacity. */
  unit: 'MW' | 'MWh';
}

/** Joins users' names so that different lists never give the same text. */
export function joinNames(...names: string[]): string {
  return names.map((name) => name.replace(/[%,[\]]/g, encodeURIComponent)).join(',');
}
