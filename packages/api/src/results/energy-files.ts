import { resultTables, summarise, type CaseMetadata, type Summary } from '@centrecut/energy';
import type { Outcome } from '@centrecut/program';
import type { Files } from '@centrecut/store';

/** The plan in planners' words; nothing where there is no plan. */
export function energyFiles(
  metadata: CaseMetadata,
  outcome: Outcome,
  hourly = false,
): { summary?: Summary; tables: Files } {
  const summary = summarise(metadata, outcome);
  const tables = summary ? [...resultTables(metadata, outcome, summary)] : [];
  return { summary, tables: new Map(tables.filter(([name]) => hourly || !name.startsWith('hourly-'))) };
}
