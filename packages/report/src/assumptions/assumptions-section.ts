import type { Assumptions } from '@centrecut/energy';
import { remark, type Section } from '../content.ts';
import { seriesTables, settingTable } from './setting.ts';
import { valueTables } from './value-tables.ts';

const UNRECORDED =
  'The version of Centrecut that ran this case did not record its assumptions. Run it again to list them.';

export function assumptionsSection(assumptions: Assumptions | undefined, currency: string): Section {
  const parts = assumptions
    ? [settingTable(assumptions, currency), ...seriesTables(assumptions), ...valueTables(assumptions, currency)]
    : [remark('Not recorded', UNRECORDED)];
  return { title: 'Assumptions', parts };
}
