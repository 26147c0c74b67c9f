import { loadPlanning, type LoadOptions } from '@centrecut/api';
import { outlineOf, treeTable, type ResolvedCase } from '@centrecut/energy';
import type { Files } from '@centrecut/store';
import { csvLine } from '@centrecut/tables';
import { createLog } from '../terminal/log.ts';
import { refuseCaseFolder, writeFolder } from '../run/result-folder.ts';
import { logWarnings } from '../run/run-solve.ts';
import { print } from '../terminal/terminal.ts';
import { describeTree } from './describe-case.ts';

/** A row for each hour of each period's scenarios, and a column for each column of the series. */
function* hoursTable({ case: { periods, series = [] }, shortTerm }: ResolvedCase): Iterable<string> {
  const names = series.flatMap(({ name, columns }) => columns.map((column) => `${name}.${column.name}`));
  yield csvLine(['period', 'scenario', 'probability', 'season', 'weight', 'hour', ...names]);
  for (const [index, scenarios] of shortTerm.entries()) {
    const period = periods[index];
    for (const { name, probability, seasons } of scenarios) {
      for (const { name: season, weight, hours, columns } of seasons) {
        const row = (hour: number): string =>
          csvLine([period, name, probability, season, weight, hour + 1, ...columns.map((values) => values[hour])]);
        yield Array.from({ length: hours }, (_, hour) => row(hour)).join('');
      }
    }
  }
}

export async function scenarios(path: string, flags: LoadOptions & { out: string }): Promise<void> {
  const log = await createLog();
  refuseCaseFolder(flags.out, path);
  const { resolved, warnings, samplingKey } = await loadPlanning(path, flags);
  logWarnings(warnings, log);
  const files: Files = new Map([
    ['scenarios.csv', hoursTable(resolved)],
    ['tree.csv', treeTable(outlineOf(resolved))],
  ]);
  if (samplingKey !== undefined) files.set('sampling_key.csv', samplingKey);
  print(`${describeTree(resolved).join('\n\n')}\n`);
  await writeFolder(flags.out, files, log);
}
