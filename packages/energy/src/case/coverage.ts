import type { Technology } from './assets.ts';
import type { Case } from './case.ts';
import type { Scope } from './targets.ts';

export function technologiesOf({ generators = [], converters = [], storage = [] }: Case): Technology<object>[] {
  return [...generators, ...converters, ...storage];
}

export function inScope({ region, regions }: Scope, name: string): boolean {
  return region === undefined ? (regions?.includes(name) ?? true) : region === name;
}

/** Whether the names hold the technology's own, or its group's. A name that a technology has means only that one. */
export function isNamed(planning: Case, names: string[], { name, group }: { name: string; group?: string }): boolean {
  if (names.includes(name)) return true;
  return (
    group !== undefined && names.includes(group) && technologiesOf(planning).every((other) => other.name !== group)
  );
}

/** Whether a limit or a target counts a technology in a region. */
export function covers(
  planning: Case,
  limit: Scope & { technologies: string[] },
  site: { name: string; group?: string; region: string },
): boolean {
  return inScope(limit, site.region) && isNamed(planning, limit.technologies, site);
}
