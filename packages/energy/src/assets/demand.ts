import { InputError } from '@centrecut/program';
import { HOURS_PER_YEAR } from '@centrecut/scenarios';
import type { Demand } from '../case/case.ts';
import { carriersOf, DEFAULT_SHED_COST, mainCarrier } from '../case/defaults.ts';
import type { Profile } from '../case/profiles.ts';
import { valueAt } from '../case/value.ts';
import { known, sumOf } from '../model/amount.ts';
import { joinNames } from '../model/asset.ts';
import { seasonSum } from '../model/block.ts';
import type { Bus, Hourly, Operation } from '../model/operation.ts';
import type { Strategy } from '../model/strategy.ts';
import type { Node } from '../model/timeline.ts';
import { curtailLoad, shiftLoad } from './flexible-demand.ts';

/** What a profile adds up to in a year. */
function yearlySum({ planning }: Strategy, node: Node, profile?: Profile): number {
  const { demandScaling = 'series' } = planning;
  if (demandScaling === 'series') return HOURS_PER_YEAR * (profile?.mean ?? 1);
  return sumOf(node.scenarios, ({ probability, seasons }) => {
    const counted = seasons.filter(({ peak }) => !peak || demandScaling === 'scenarios');
    return probability * sumOf(counted, (season) => season.weight * seasonSum({ profile }, season));
  });
}

function loadFactor(strategy: Strategy, demand: Demand, node: Node, profile?: Profile): number {
  if (demand.annual === undefined) return valueAt(demand.load, node, profile ? 1 : 0);
  const annual = valueAt(demand.annual, node);
  if (annual === 0) return 0;
  const sum = yearlySum(strategy, node, profile);
  if (sum > 0) return annual / sum;
  throw new InputError(
    `The demand profile of ${demand.region} adds up to nothing in ${node.year}, so it cannot be scaled to the annual ` +
      'demand: check the series and the slices.',
  );
}

/** A demand's MW. */
export function loadOf(strategy: Strategy, demand: Demand, node: Node): Hourly {
  const profile = strategy.profiles.of(demand);
  return { amount: known(loadFactor(strategy, demand, node, profile)), profile };
}

/** Comes after every asset, as shedding covers all that a bus must serve: that keeps each block feasible. */
export function operateDemands(strategy: Strategy, operation: Operation): void {
  const { planning, profiles } = strategy;
  const { node } = operation;
  const ownShedCost = new Map<Bus, number>();
  // Load that is given up, or moved away, cannot be shed as well.
  const sheddable = new Map<Hourly, Hourly>();
  const shifts = new Map<Bus, Bus['flows']>();
  for (const [index, demand] of (planning.demands ?? []).entries()) {
    const bus = operation.bus(demand.region, demand.carrier ?? mainCarrier(planning));
    if (demand.shedCost !== undefined) ownShedCost.set(bus, valueAt(demand.shedCost, node));
    const load = loadOf(strategy, demand, node);
    if (load.amount.constant === 0) continue;
    bus.loads.push(load);
    const flexible = { ...load, bus, id: joinNames(bus.carrier, bus.region, String(index)) };
    if (demand.curtail) sheddable.set(load, curtailLoad(operation, profiles, flexible, demand.curtail));
    if (demand.shift) shifts.set(bus, [...(shifts.get(bus) ?? []), ...shiftLoad(operation, flexible, demand.shift)]);
  }
  for (const { name: carrier, shedCost, unlimitedShedding } of carriersOf(planning)) {
    for (const bus of operation.buses) {
      if (bus.carrier !== carrier || (bus.loads.length === 0 && !unlimitedShedding)) continue;
      const costs = { shedding: ownShedCost.get(bus) ?? valueAt(shedCost, node, DEFAULT_SHED_COST) };
      const limit = unlimitedShedding ? undefined : bus.loads.map((load) => sheddable.get(load) ?? load);
      operation.add({ kind: 'shed', id: joinNames(carrier, bus.region), limit, alongside: shifts.get(bus), costs }, [
        [bus.region, carrier, 1],
      ]);
    }
  }
}
