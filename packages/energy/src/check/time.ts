import { InputError } from '@centrecut/program';
import type { Tree } from '@centrecut/scenarios';
import { didYouMean } from '@centrecut/tables';
import type { OwnSlices } from '../case/uncertainty.ts';
import { scenariosAroundGaps, unusedGaps } from '../resolve/gaps.ts';
import { growTree, longTermTree, parametersSetBy } from '../resolve/long-term.ts';
import { seriesRows, type Scenario } from '../resolve/short-term.ts';
import { ANY, COUNT, YEAR, type Checker } from './checker.ts';

const MAX_PERIODS = 200;

/** Runs a step that knows no keys, and files its problems under `path`. */
function placed<T>(checker: Checker, path: string, step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const problem of error.problems)
      checker.problems.push(problem.file ? problem : { column: path, message: problem.message });
    return undefined;
  }
}

/** Whether the periods are sound enough for values to be read in them. */
export function checkPeriods(checker: Checker): boolean {
  const { periods, horizon, operationFrom } = checker.planning;
  const rising = periods.every((year, k) => YEAR.holds(year) && (k === 0 || year > periods[k - 1]));
  if (!rising || periods.length === 0 || periods.length > MAX_PERIODS) {
    checker.problem('periods', `Give 1 to ${MAX_PERIODS} years in rising order, such as [2030, 2035, 2040].`);
    return false;
  }
  const last = periods[periods.length - 1];
  if (horizon !== undefined && !(YEAR.holds(horizon) && horizon > last)) {
    checker.problem('horizon', `The horizon is where the last period ends: give a year after ${last}.`);
  }
  if (operationFrom !== undefined && !periods.includes(operationFrom)) {
    checker.problem('operationFrom', `${operationFrom} is no period: choose from ${periods.join(', ')}.`);
  }
  return true;
}

export function checkLongTerm(checker: Checker): Tree | undefined {
  const { planning, problems } = checker;
  const before = problems.length;
  for (const [name, path] of Object.entries(planning.parameters ?? {})) checker.value(`parameters.${name}`, path, ANY);
  if (problems.length > before) return undefined;
  for (const tree of planning.trees ?? []) {
    const path = `trees.${tree.name}`;
    const unknown = parametersSetBy(tree).filter((name) => !checker.refers(path, 'parameter', name));
    for (const { name, values } of 'nodes' in tree ? tree.nodes : []) {
      for (const [key, value] of Object.entries(values ?? {}))
        checker.value(`${path}.nodes.${name}.values.${key}`, value, ANY);
    }
    const grown = unknown.length === 0 ? placed(checker, path, () => growTree(tree, planning)) : undefined;
    if (grown) checker.learn(grown);
  }
  return problems.length > before ? undefined : placed(checker, 'trees', () => longTermTree(planning));
}

function checkSeries(checker: Checker): void {
  const { series = [], time } = checker.planning;
  const rows = time?.length ?? seriesRows(checker.planning);
  for (const { name, columns } of series) {
    const path = `series.${name}`;
    checker.distinct(
      path,
      columns.map((column) => column.name),
    );
    const uneven = columns.find(({ values }) => values.length !== rows || rows === 0);
    if (uneven) {
      checker.problem(
        path,
        `It has ${uneven.values.length} hours, but all series must have the same: ${rows || '1 or more'}.`,
      );
    }
    for (const column of columns) {
      const row = column.values.findIndex((value) => !Number.isFinite(value));
      if (row >= 0) checker.problem(path, `Hour ${row + 1} of the column ${JSON.stringify(column.name)} is no number.`);
    }
  }
}

function checkSlices(checker: Checker, { slices, probabilities = {} }: OwnSlices): void {
  const { periods } = checker.planning;
  for (const { period } of slices) {
    if (period === undefined || periods.includes(period)) continue;
    checker.warn('shortTerm.slices', `${period} is no period of the case, so its slices are not used.`);
  }
  const scenarios = new Set(slices.map(({ scenario }) => scenario));
  for (const name of Object.keys(probabilities).filter((scenario) => !scenarios.has(scenario))) {
    checker.problem(
      'shortTerm.probabilities',
      `No slice has the scenario ${JSON.stringify(name)}.${didYouMean(name, scenarios)}`,
    );
  }
}

export function checkShortTerm(checker: Checker): Scenario[][] | undefined {
  const { planning, problems } = checker;
  const { shortTerm } = planning;
  const before = problems.length;
  checkSeries(checker);
  if (shortTerm?.method === 'slices') checkSlices(checker, shortTerm);
  else if (shortTerm?.method === 'full-year') checker.value('shortTerm.seasons', shortTerm.seasons, COUNT);
  else if (shortTerm?.method !== 'clustering') checker.refers('shortTerm.loadSeries', 'series', shortTerm?.loadSeries);
  if (problems.length > before) return undefined;
  checker.warnings.push(...unusedGaps(planning));
  return placed(checker, 'shortTerm', () => scenariosAroundGaps(planning));
}
