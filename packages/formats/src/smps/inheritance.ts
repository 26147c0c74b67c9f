import type { Lines } from '../text/lines.ts';
import type { Positions } from './positions.ts';
import type { Changes } from './uncertainty.ts';

export interface Listed {
  name: string;
  line: number;
  /** Index of an earlier scenario, or -1 for the core. */
  parent: number;
  probability: number;
  period?: string;
  changes: Changes;
}

/**
 * Whether what a scenario leaves out, from its own period on, is the core's. The format says that it is the parent's,
 * but COIN-OR Smi reads and writes it so. Such a file repeats numbers of a parent, and never gives one of the core.
 */
export function omitsCoreValues(listed: Listed[], positions: Positions, periods: string[], lines: Lines): boolean {
  let repeatsParent = false;
  let doubt: { scenario: Listed; position: number } | undefined;
  for (const scenario of listed) {
    const parent: Listed | undefined = listed[scenario.parent];
    for (const [position, value] of scenario.changes) {
      if (value === positions.all[position].coreValue && parent?.changes.has(position)) return false;
      repeatsParent ||= value === parent?.changes.get(position);
    }
    const branch = periods.indexOf(scenario.period ?? '');
    if (doubt || !parent || branch < 0) continue;
    const isOwn = (position: number): boolean => positions.all[position].stage >= Math.max(1, branch);
    const omitted = [...parent.changes].find(
      ([at, value]) => isOwn(at) && !scenario.changes.has(at) && value !== positions.all[at].coreValue,
    );
    if (omitted) doubt = { scenario, position: omitted[0] };
  }
  if (!doubt || !repeatsParent) return false;
  const bySmi = listed.every(({ name, period = '' }) => /^SCEN\d{4,}$/.test(name) && /^STG\d{5}$/.test(period));
  const reading = bySmi
    ? 'The file has the names and habits of COIN-OR Smi, so, as there, such numbers are the core’s and not the parent’s.'
    : 'It is taken from the parent, as SMPS has it; COIN-OR Smi would take the core’s, for another optimum.';
  const omits = `This scenario leaves out ${positions.describe(doubt.position)}, though the file repeats other numbers of a parent.`;
  lines.warn('inheritance', `${omits} ${reading} List every such number to settle it.`, doubt.scenario.line);
  return bySmi;
}
