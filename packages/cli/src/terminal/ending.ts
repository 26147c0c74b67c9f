import { basename, join } from 'node:path';
import type { SavedRun } from '@centrecut/api';
import type { Summary } from '@centrecut/energy';
import type { Confidence, Result } from '@centrecut/program';
import { ENDINGS } from '@centrecut/report';
import { columns, counted, formatNumber, formatPercent, formatSeconds } from './terminal.ts';
import { EXIT, exitStatusOf } from './exit-status.ts';

const MOST_LISTED = 12;
const NOTABLE_SHEDDING = 0.01;
/** MWh a year. */
const NOTABLE_SHORTFALL = 1;

const MAGNITUDES = [
  [1e9, ' billion'],
  [1e6, ' million'],
] as const;

function money(amount: number, currency: string): string {
  const [unit, word] = MAGNITUDES.find(([size]) => Math.abs(amount) >= size) ?? [1, ''];
  return `${formatNumber(amount / unit, 6)}${word} ${currency}`;
}

function confidenceText({ level, lower, upper, replications, freshScenarios, note }: Confidence): string {
  const [from, to] = [lower ?? -Infinity, upper ?? Infinity].map((end) =>
    Number.isFinite(end) ? formatNumber(end) : 'no bound',
  );
  const basis = `${counted(replications, 'replication')} and ${counted(freshScenarios, 'fresh scenario')}`;
  return `from ${from} to ${to}, with ${formatPercent(level)} confidence (${basis})${note ? `. ${note}` : ''}`;
}

function figures({ result, summary }: SavedRun): string {
  const { status, objective, bound, gap, iterations, blockSolves, seconds } = result;
  const amount = (value: number): string => (summary ? money(value, summary.currency) : formatNumber(value));
  const rows: string[][] = [];
  if (objective !== null) rows.push([summary ? 'Expected cost' : 'Objective', amount(objective)]);
  else if (status !== 'infeasible' && status !== 'unbounded')
    rows.push(['Objective', 'no feasible plan was found yet']);
  if (bound !== null) rows.push(['Bound', amount(bound) + (gap === null ? '' : `, a gap of ${formatPercent(gap)}`)]);
  if (result.confidence) rows.push(['True optimum', confidenceText(result.confidence)]);
  if (result.method) rows.push(['Method', `${result.method.name}: ${result.method.reason}`]);
  const parts = (['master', 'centre', 'blocks'] as const).map((part) => `${part} ${formatSeconds(seconds[part])}`);
  rows.push(['Time', formatSeconds(seconds.total) + (blockSolves > 0 ? ` (${parts.join(', ')})` : '')]);
  if (blockSolves > 0)
    rows.push(['Work', `${counted(iterations, 'iteration')}, ${counted(blockSolves, 'block solve')}`]);
  return columns(rows, { indent: '  ' });
}

function listed(heading: string, rows: string[][], right: number[], file: string, count = rows.length): string {
  if (rows.length === 0) return `${heading}: nothing`;
  const more = count > MOST_LISTED ? `\n  and ${formatNumber(count - MOST_LISTED)} more, in ${file}` : '';
  return `${heading}:\n${columns(rows.slice(0, MOST_LISTED), { indent: '  ', right })}${more}`;
}

function firstBuilds({ first: { year, builds, retrofits, abandonments } }: Summary): string {
  const places = (regions: string[]): string =>
    regions.length > 4 ? counted(regions.length, 'region') : regions.join(', ');
  const rows = builds.map(({ name, amount, unit, regions }) => [name, formatNumber(amount, 4), unit, places(regions)]);
  const changes = Object.entries({ Retrofit: retrofits, Abandon: abandonments }).flatMap(([verb, changed]) =>
    changed.length > 0 ? `${verb} in ${year}: ${changed.map(({ name }) => name).join(', ')}` : [],
  );
  return [listed(`Build in ${year}`, rows, [1], 'builds.csv'), ...changes].join('\n');
}

function shedding({ shed }: Summary): string[] {
  const share = ({ energy, demand }: Summary['shed'][number]): number => (demand > 0 ? energy / demand : 0);
  const worst = shed.reduce((most, row) => (share(row) > share(most) ? row : most), shed[0]);
  if (!worst || share(worst) < NOTABLE_SHEDDING) return [];
  const { carrier, region, node } = worst;
  return [
    `The plan sheds load: ${formatPercent(share(worst))} of ${carrier} in ${region} at node ${node}. See shed-load.csv.`,
  ];
}

function missedShares({ targets = [] }: Summary): string[] {
  const missed = targets
    .filter(({ shortfall }) => shortfall >= NOTABLE_SHORTFALL)
    .sort((a, b) => b.shortfall - a.shortfall);
  if (missed.length === 0) return [];
  const [{ name, node, shortfall }] = missed;
  return [
    `The plan misses the share ${name} by ${formatNumber(shortfall, 4)} MWh a year at node ${node}, and pays for that. See targets.csv.`,
  ];
}

function firstDecisions({ result, summary }: SavedRun): string {
  if (summary) return [firstBuilds(summary), ...shedding(summary), ...missedShares(summary)].join('\n\n');
  const { solution } = result;
  const chosen = Object.keys(solution).filter((name) => Math.abs(solution[name]) > 1e-9);
  const rows = chosen.slice(0, MOST_LISTED).map((name) => [name, formatNumber(solution[name], 6)]);
  return listed('Decide now', rows, [1], 'solution.csv', chosen.length);
}

/** A plan that was stopped early may be far from the optimum, and must not read as advice. */
function caveat({ status }: Result): string {
  return status === 'optimal'
    ? ''
    : 'This is only the best plan so far, and a better one may build quite differently.\n';
}

function describeFiles(folder: string, files: string[]): string {
  const tables = files.filter((file) => file.endsWith('.csv')).length;
  const rows = [
    [join(folder, 'report.html'), 'open this in a browser'],
    [join(folder, 'result.json'), 'the result, for scripts'],
    [join(folder, 'certificate.bin'), 'the proof, for "centrecut verify"'],
    [join(folder, 'out.json'), 'the same, as Antares-Xpansion writes it'],
  ].filter(([path]) => files.includes(basename(path)));
  return `Files:\n${columns([...rows, [join(folder, '*.csv'), counted(tables, 'table')]], { indent: '  ' })}`;
}

/** A run that stalled would only stall again. */
function canGoOn({ status, blockSolves, diagnosis, stall }: Result): boolean {
  return exitStatusOf(status) === EXIT.stopped && blockSolves > 0 && diagnosis === undefined && !stall;
}

function headline({ status, diagnosis, stall }: Result): string[] {
  if (!stall) return [`${ENDINGS[status]}.`, ...(diagnosis ? [diagnosis] : [])];
  const blamed = (what: string, names: string[]): string[] =>
    names.length > 0 ? [`${what} to look at: ${names.slice(0, MOST_LISTED).join(', ')}`] : [];
  return [
    'Stalled: the gap stopped closing. The bounds below are still true.',
    ...new Set([stall.message, diagnosis ?? stall.message]),
    ...blamed('Rows', stall.rows),
    ...blamed('Costs', stall.costs),
  ];
}

/** The last words of a solve: how it ended, the cost, what to build first, and where the files are. */
export function ending(run: SavedRun, folder: string, files: string[]): string {
  const { result } = run;
  return [
    [...headline(result), figures(run)].join('\n'),
    ...(result.objective === null ? [] : [caveat(result) + firstDecisions(run)]),
    describeFiles(folder, files),
    ...(canGoOn(result) ? ['To go on from here, solve again with --resume.'] : []),
  ].join('\n\n');
}
