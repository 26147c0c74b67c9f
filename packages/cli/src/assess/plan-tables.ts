import {
  STABILITY_MEASURES,
  type CompareStudy,
  type PeriodBuild,
  type Spread,
  type StabilitySeries,
  type StabilityStudy,
  type TechnologyGroup,
} from '@centrecut/analysis';
import { columns, formatNumber, formatPercent } from '../terminal/terminal.ts';
import { Money } from './money-column.ts';

const MOST_GROUPS = 10;

const MEASURES = {
  inSample: 'In sample',
  outOfSample: 'Its plan on the reference',
  referencePlan: "The reference's plan on it",
};

/** Says what kind of asset it is only where the group holds others in the same unit. */
function groupName({ group, kind, carrier, unit }: TechnologyGroup, among: TechnologyGroup[]): string {
  if (unit === 'count') return `${group}: ${kind}`;
  const alike = among.filter((other) => other.group === group && other.unit === unit);
  const mixed = alike.some((other) => other.kind !== kind || other.carrier !== carrier);
  return `${group}${mixed ? `: ${carrier} ${kind}` : ''} (${unit})`;
}

/** Whole megawatts, and hundredths of a yes/no decision. */
function amountText(amount: number | null, { unit }: TechnologyGroup, signed = false): string {
  if (amount === null) return '-';
  const maximumFractionDigits = unit === 'count' || Math.abs(amount) < 10 ? 2 : 0;
  return amount.toLocaleString('en-GB', { maximumFractionDigits, signDisplay: signed ? 'exceptZero' : 'negative' });
}

function relative({ relativeSd }: Spread): string {
  return relativeSd === null ? '-' : formatPercent(relativeSd);
}

function seriesTables(series: StabilitySeries, money: Money): string[] {
  const spread = (own: Spread): string[] => [money.text(own.mean), money.text(own.sd), relative(own)];
  const costs = [
    [money.unit, 'Mean', 'SD', 'Relative SD', 'SD, proven'],
    ...STABILITY_MEASURES.map((measure) => [
      MEASURES[measure],
      ...spread(series[measure]),
      money.interval(series.intervals[measure].sd),
    ]),
    ['Investment, in sample', ...spread(series.investment)],
  ];
  const builds = series.builds
    .filter(({ year }) => year === null)
    .toSorted((a, b) => (b.mean ?? 0) - (a.mean ?? 0))
    .slice(0, MOST_GROUPS)
    .map((build) => [
      groupName(build, series.builds),
      amountText(build.mean, build),
      amountText(build.sd, build),
      relative(build),
    ]);
  const layout = { indent: '  ', right: [1, 2, 3] };
  return [
    `${series.label}, ${series.inSample.count} of ${series.tests.length} tests solved:\n${columns(costs, layout)}`,
    ...(builds.length > 0 ? [columns([['Built in all periods', 'Mean', 'SD', 'Relative SD'], ...builds], layout)] : []),
  ];
}

export function stabilityTables({ reference, series, currency }: StabilityStudy): string[] {
  const money = new Money([reference.objective, ...series.map(({ inSample }) => inSample.mean)], currency);
  const sample = `${formatNumber(reference.scenarios)} random scenarios of ${reference.seasonHours} h seasons`;
  return [
    `The reference, ${sample}: ${money.text(reference.objective)} ${money.unit}`,
    ...series.flatMap((own) => seriesTables(own, money)),
  ];
}

/** Groups down and periods across, the largest first. */
function byPeriod(heading: string, periods: number[], builds: PeriodBuild[], field: 'amount' | 'difference'): string {
  const byGroup = new Map<string, PeriodBuild[]>();
  for (const build of builds) {
    const key = JSON.stringify([build.group, build.kind, build.carrier, build.unit]);
    byGroup.set(key, [...(byGroup.get(key) ?? []), build]);
  }
  const size = (own: PeriodBuild[]): number => Math.max(...own.map((build) => Math.abs(build[field])));
  const groups = [...byGroup.values()].filter((own) => size(own) >= 0.005).sort((a, b) => size(b) - size(a));
  if (groups.length === 0) return `${heading}: nothing`;
  const years = periods.filter((year) => builds.some((build) => build.year === year));
  const rows = groups.slice(0, MOST_GROUPS).map((own) => {
    const amounts = years.map((year) => own.find((build) => build.year === year)?.[field] ?? 0);
    return [groupName(own[0], builds), ...amounts.map((amount) => amountText(amount, own[0], field === 'difference'))];
  });
  const more = groups.length > MOST_GROUPS ? `\n  builds-by-period.csv has ${groups.length - MOST_GROUPS} more.` : '';
  return `${heading}:\n${columns([['', ...years.map(String)], ...rows], { indent: '  ', right: years.map((_, k) => k + 1) })}${more}`;
}

export function compareTables({ plans, periods, currency }: CompareStudy): string[] {
  const money = new Money(
    plans.map(({ objective }) => objective),
    currency,
  );
  const costs = plans.map(({ label, objective, interval, infeasible }) => [
    label,
    infeasible ? 'infeasible' : money.text(objective),
    money.interval(interval),
  ]);
  const builds = plans.flatMap(({ label, objective, byPeriod: rows }, k) => {
    if (objective === null) return [];
    if (k === 0) return byPeriod('The deterministic plan builds', periods, rows, 'amount');
    return byPeriod(`${label}, expected builds less the deterministic`, periods, rows, 'difference');
  });
  return [...builds, columns([['Plan', money.unit, 'Proven'], ...costs], { indent: '  ', right: [1] })];
}
