import type { Value } from './value.ts';

/** Where a limit or a target holds. With neither key, in all regions together. */
export interface Scope {
  region?: string;
  /** Several, together. */
  regions?: string[];
}

/** A target for some technologies' share of a year's energy. Give `min`, `max` or both. */
export interface EnergyShare extends Scope {
  /** Unique for its region. */
  name: string;
  /** Generators, converters and reservoirs, by name or by their `group`. */
  technologies: string[];
  /** @defaultValue the first carrier */
  carrier?: string;
  min?: Value;
  max?: Value;
  /** The case's demands for the carrier, or all that plants and reservoirs make of it. @defaultValue 'demand' */
  of?: 'demand' | 'generation';
  /** It holds for the mean of a node's short-term scenarios, not for each of them. */
  onAverage?: boolean;
  /** Money per MWh by which it is missed. @defaultValue ten times the highest shed cost */
  shortfallCost?: Value;
}

/** Firm capacity must exceed peak demand by a margin. */
export interface ReserveMargin extends Scope {
  /** Unique for its region. */
  name: string;
  /** @defaultValue the first carrier */
  carrier?: string;
  /** A share of the peak. */
  margin: Value;
  /** By technology, group or link: the share of its capacity that counts as firm. Others count nothing. */
  derating: Record<string, Value>;
  /** MW. @defaultValue the highest hour of the demands there, over the whole series */
  peak?: Value;
}
