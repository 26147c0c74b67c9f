import { loadInput, verifyFolder, type LoadOptions } from '@centrecut/api';
import { relativeGap, type Result } from '@centrecut/program';
import type { Verdict } from '@centrecut/verify';
import { EXIT } from '../terminal/exit-status.ts';
import { columns, formatNumber, formatPercent, print, printJson } from '../terminal/terminal.ts';

const figure = (value: number): string => formatNumber(value, 10);

function planRows({ objective, largestMiss }: Verdict): string[][] {
  if (objective === null) return [['Plan', 'the result has none, so only its bound was checked']];
  const miss = largestMiss > 0 ? `, to ${largestMiss.toExponential(0)} of a row's terms` : '';
  return [
    ['Plan', `meets every bound and constraint${miss}`],
    ['Objective', `${figure(objective)}, recomputed from the plan`],
  ];
}

function boundRows(verdict: Verdict, { objective, bound }: Result): string[][] {
  if (bound === null || verdict.bound === null) return [['Bound', 'the result has none, so only its plan was checked']];
  const withGap = (value: number): string =>
    figure(value) + (objective === null ? '' : `, a gap of ${formatPercent(relativeGap(objective, value))}`);
  if (verdict.boundRestsOn === 'duality') return [['Bound', `${withGap(bound)}, proven by weak duality`]];
  return [
    ['Relaxed bound', `${withGap(verdict.bound)}, proven by weak duality`],
    ['Bound', `${withGap(bound)}, not checked: the step from the relaxed bound rests on HiGHS's branch and bound`],
  ];
}

function describeVerdict(verdict: Verdict, result?: Result): string {
  if (!verdict.holds || !result) return ['The result does not hold.', ...verdict.problems].join('\n  ');
  const heading = `The result holds${verdict.boundRestsOn === 'duality' ? '' : ', as far as arithmetic can show'}.`;
  return `${heading}\n${columns([...planRows(verdict), ...boundRows(verdict, result)], { indent: '  ' })}`;
}

export async function verify(path: string, folder: string, flags: LoadOptions & { json?: boolean }): Promise<void> {
  const { verdict, result } = await verifyFolder(folder, async () => (await loadInput(path, flags)).program);
  if (flags.json) printJson(verdict);
  else print(describeVerdict(verdict, result));
  process.exitCode = verdict.holds ? EXIT.done : EXIT.doesNotHold;
}
