import type { Case } from '../case/case.ts';
import { covers, inScope } from '../case/coverage.ts';
import { mainCarrier } from '../case/defaults.ts';
import type { EnergyShare } from '../case/targets.ts';
import { valueAt } from '../case/value.ts';
import type { Season } from '../resolve/short-term.ts';
import { sumOf } from './amount.ts';
import { joinNames } from './asset.ts';
import { seasonSum } from './block.ts';
import type { YearlyLimit } from './budgets.ts';
import type { Bus, Operation } from './operation.ts';

/** What plants make of the buses' carrier, and what reservoirs give of it less what they pump. */
function generation({ activities }: Operation, buses: Bus[]): Bus['flows'] {
  const reservoirs = new Set(activities.flatMap(({ kind, asset }) => (kind === 'inflow' ? [asset] : [])));
  return buses
    .flatMap(({ flows }) => flows)
    .filter(({ activity: { kind, asset }, rate }) => (kind === 'output' ? rate > 0 : reservoirs.has(asset)));
}

/** As a limit from above: sign × (what the technologies supply − share × what it is a share of) ≤ 0. */
function shareLimit(planning: Case, operation: Operation, target: EnergyShare, side: 'min' | 'max'): YearlyLimit {
  const { node } = operation;
  const { name, region = '', carrier = mainCarrier(planning), of = 'demand', onAverage = false } = target;
  const [share, sign] = [valueAt(target[side], node), side === 'max' ? 1 : -1];
  const buses = operation.buses.filter((bus) => bus.carrier === carrier && inScope(target, bus.region));
  const terms = generation(operation, buses)
    .map(({ activity, rate }) => {
      const counts = activity.asset && covers(planning, target, activity.asset) ? 1 : 0;
      return { activity, rate: sign * rate * (counts - (of === 'generation' ? share : 0)) };
    })
    .filter(({ rate }) => rate !== 0);
  const demands = of === 'demand' ? buses.flatMap(({ loads }) => loads.filter(({ asset }) => !asset)) : [];
  const allowed = (season: Season): number =>
    sign * share * sumOf(demands, (load) => load.amount.constant * seasonSum(load, season));
  const names = [name, region, side];
  const shortfall = { kind: 'shortfall', id: joinNames('share', ...names) } as const;
  const excess =
    target.shortfallCost === undefined
      ? operation.lastResort(shortfall)
      : operation.add({ ...shortfall, costs: { shortfall: valueAt(target.shortfallCost, node) } });
  return { kind: 'share', names, terms, steady: [], max: 0, allowed, onAverage, excess };
}

export function energyShares(planning: Case, operation: Operation): YearlyLimit[] {
  return (planning.energyShares ?? []).flatMap((target) =>
    (['min', 'max'] as const)
      .filter((side) => target[side] !== undefined && (side === 'max' || valueAt(target.min, operation.node) > 0))
      .map((side) => shareLimit(planning, operation, target, side)),
  );
}
