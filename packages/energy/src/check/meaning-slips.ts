import { HOURS_PER_YEAR } from '@centrecut/scenarios';
import type { Technology } from '../case/assets.ts';
import { horizonOf, sitesOf } from '../case/defaults.ts';
import { seriesRows } from '../resolve/short-term.ts';
import { type Checker, shown } from './checker.ts';
import { type Sized, sizedIn } from './sized.ts';

/** Per MW: more than a year of nearly any plant costs, and less than building it does. */
const MOST_YEARLY_COST = 500_000;
/** Per MW. Even a cold start of a coal plant costs a few hundred. */
const MOST_START_COST = 3000;
/** No real demand peaks at this many times its mean. */
const SPIKE = 50;

function warnOfCosts(checker: Checker, sized: Sized): void {
  const { planning } = checker;
  const [capital, fixed] = [sized.terms.capitalCost, sized.terms.fixedCost].map((cost) => checker.greatest(cost));
  if (fixed > 0 && fixed < capital / 10) {
    const fix = 'if it is a cost per MW and year, call it upkeep';
    checker.warn(
      sized.pathOf('fixedCost'),
      `It is paid once for a whole project, and is only ${shown(fixed)}: ${fix}.`,
    );
  }
  const isOneYear = horizonOf(planning) - planning.periods[0] === 1;
  if (isOneYear && capital > MOST_YEARLY_COST && sized.terms.lifetime === undefined) {
    checker.warn(
      sized.pathOf('capitalCost'),
      'With no lifetime, all of it is charged to the one year of this case: add lifetime, or give an annuity.',
    );
  }
}

/** Warns once for a technology, if the key's value at any of its sites is odd. */
function warnWhere<T extends Technology<object>>(
  checker: Checker,
  path: string,
  technology: T,
  isOdd: (site: T) => boolean,
  message: string,
): void {
  if (sitesOf(technology, checker.planning).some(isOdd)) checker.warn(path, message);
}

function warnOfOperation(checker: Checker): void {
  const { generators = [], converters = [], storage = [] } = checker.planning;
  for (const [list, plants] of Object.entries({ generators, converters })) {
    for (const plant of plants) {
      const path = `${list}.${plant.name}`;
      for (const key of ['rampUp', 'rampDown'] as const) {
        const message = 'It never binds: give a share of capacity an hour, such as 0.3, and not MW or percent.';
        warnWhere(checker, `${path}.${key}`, plant, (site) => (site[key] ?? 0) >= 10, message);
      }
      const message = "It is money for each MW that is started: divide the cost of a unit's start by its MW.";
      warnWhere(
        checker,
        `${path}.startCost`,
        plant,
        (site) => checker.greatest(site.startCost) > MOST_START_COST,
        message,
      );
    }
  }
  for (const store of storage) {
    const path = `storage.${store.name}`;
    const kept = 'It is the share that is kept from one hour to the next: for a loss of 1% an hour, write 0.99.';
    warnWhere(checker, `${path}.retention`, store, ({ retention = 1 }) => retention < 0.5, kept);
    const ratio = 'It is MW per MWh, so the store empties in under half an hour: for 4 hours, write 0.25.';
    warnWhere(checker, `${path}.powerRatio`, store, ({ powerRatio = 0 }) => powerRatio > 2, ratio);
  }
}

function warnOfSeries(checker: Checker): void {
  const { planning, profiles } = checker;
  planning.demands?.forEach((demand, at) => {
    const { max = 0, mean = 0 } = profiles.of(demand) ?? {};
    if (max <= SPIKE * mean) return;
    const fix = 'if that is an error in the data, blank the cell and give the series fillGaps';
    checker.warn(`demands.${at}.profile`, `It rises to ${shown(max)}, against a mean of ${shown(mean)}: ${fix}.`);
  });
  const rows = seriesRows(planning);
  if (!planning.time && [HOURS_PER_YEAR, HOURS_PER_YEAR + 24].includes(rows / 4)) {
    checker.warn('series', `Their ${rows} rows are read as hours: if they are quarter hours, add a column of times.`);
  }
}

/** Numbers that look as if their key was taken to mean something else. */
export function warnOfMeanings(checker: Checker): void {
  for (const sized of sizedIn(checker.planning)) warnOfCosts(checker, sized);
  warnOfOperation(checker);
  warnOfSeries(checker);
}
