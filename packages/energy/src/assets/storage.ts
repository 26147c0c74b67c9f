import type { Site, Sizing, Storage } from '../case/assets.ts';
import { chargeRatioOf, linksSeasons, mainCarrier } from '../case/defaults.ts';
import { valueAt } from '../case/value.ts';
import { known, NOTHING, scaled, type Amount } from '../model/amount.ts';
import type { Asset } from '../model/asset.ts';
import { planCapacity, type Capacity } from '../model/capacity.ts';
import type { Activity, Hourly, Operate, Operation, RowWriter } from '../model/operation.ts';
import { label, type Entry, type Strategy } from '../model/strategy.ts';
import { hubFor, type Platforms } from './field.ts';
import { siteAsset } from './plant.ts';

/** A store in one region. */
export interface Store {
  asset: Asset;
  terms: Site<Storage>;
  /** MW; absent where they are unlimited. */
  power?: Capacity;
  operate: Operate;
}

/** What fills a store (rate above 0) or empties it, per MWh. */
type Changes = { activity: Activity; rate: number }[];

const limitOf = (amount?: Amount): Hourly[] | undefined => amount && [{ amount }];

/** The level from step to step. The first starts from `first`, or else from the last. */
function carry(rows: RowWriter, level: Activity, changes: Changes, retention: number, first?: Amount): void {
  const { hours, stepHours } = rows;
  for (let hour = 0; hour < hours; hour++) {
    rows.term(level, hour, 1);
    for (const { activity, rate } of changes) rows.term(activity, hour, -rate * stepHours);
    if (hour === 0 && first) rows.equals(first);
    else rows.term(level, (hour || hours) - 1, -(retention ** stepHours)).equals(NOTHING);
  }
}

/** A block that cannot reach the level that it is told may miss it, at a price that no real use of energy has. */
function carryBetween(
  operation: Operation,
  level: Activity,
  changes: Changes,
  retention: number,
  start: Amount,
  end: Amount,
): void {
  const [lack, surplus] = ['lack', 'surplus'].map((side) =>
    operation.lastResort({ kind: 'shortfall', id: `${level.id},${side}`, asset: level.asset, onlyAtEnd: true }),
  );
  operation.rules.push((rows) => {
    const { hours, stepHours } = rows;
    carry(rows, level, changes, retention, scaled(start, retention ** stepHours));
    rows
      .term(level, hours - 1, 1)
      .term(lack, hours - 1, stepHours)
      .term(surplus, hours - 1, -stepHours)
      .equals(end);
  });
}

function operateStore(
  { profiles }: Strategy,
  operation: Operation,
  { asset, terms }: Pick<Store, 'asset' | 'terms'>,
  energy: Amount,
  power?: Amount,
): void {
  const { id, region, carrier } = asset;
  const { node } = operation;
  const { retention = 1, level: share = 'cyclic' } = terms;
  const gainIn = valueAt(terms.chargeEfficiency, node, 1);
  const gainOut = valueAt(terms.dischargeEfficiency, node, 1);
  const chargeRatio = chargeRatioOf(terms);
  const mostIn = chargeRatio === 0 ? NOTHING : power && scaled(power, chargeRatio);
  const mostOut = power && terms.powerAt === 'grid' ? scaled(power, 1 / gainOut) : power;
  const changes: Changes = [];
  if (chargeRatio > 0) {
    const activity = operation.add({ kind: 'charge', id, asset, limit: limitOf(mostIn) }, [[region, carrier, -1]]);
    changes.push({ activity, rate: gainIn });
  }
  const discharge = operation.add({ kind: 'discharge', id, asset, limit: limitOf(mostOut) }, [
    [region, carrier, gainOut],
  ]);
  changes.push({ activity: discharge, rate: -1 });
  const profile = profiles.factor(terms.inflow, terms.inflowColumn, region);
  const inflow = profile ? [{ amount: known(valueAt(terms.inflowScale, node, 1)), profile }] : [];
  // What is not taken of the inflow is spilled.
  if (profile) changes.push({ activity: operation.add({ kind: 'inflow', id, asset, limit: inflow }), rate: 1 });

  const edge = share === 'cyclic' ? undefined : scaled(energy, share);
  if (linksSeasons(terms) && energy.max > 0 && node.scenarios.some(({ seasons }) => seasons.length > 1)) {
    const [start, end, top] = [operation.ownVariable(), operation.ownVariable(), operation.ownVariable()];
    const level = operation.add({ kind: 'level', id, asset, limit: limitOf(top) });
    carryBetween(operation, level, changes, retention, start, end);
    const gain = mostIn && scaled(mostIn, gainIn);
    operation.linkedStores.push({
      asset,
      level,
      energy,
      retention,
      edge,
      start,
      end,
      top,
      gain,
      loss: mostOut,
      inflow,
    });
    return;
  }
  const level = operation.add({ kind: 'level', id, asset, limit: limitOf(energy) });
  operation.rules.push((rows) => {
    carry(rows, level, changes, retention, edge);
    if (edge) rows.term(level, rows.hours - 1, 1).equals(edge);
  });
}

/** Where a ratio stands in for power, the results still show MW. */
function bookPower(strategy: Strategy, asset: Asset, powerRatio: number): void {
  const side = { ...asset, id: `${asset.id},power` };
  const own = (entry: Entry): boolean => entry.asset.id === `${asset.id},energy`;
  const asPower = <T extends Entry>(entry: T): T => ({
    ...entry,
    asset: side,
    amount: scaled(entry.amount, powerRatio),
  });
  // The store's entries are the last so far.
  const recent = <T extends Entry>(entries: T[]): T[] => entries.slice(-strategy.nodes.length).filter(own);
  strategy.decisions.push(...recent(strategy.decisions).map(asPower));
  strategy.capacities.push(
    ...recent(strategy.capacities).map((entry) => ({ ...asPower(entry), existing: entry.existing * powerRatio })),
  );
}

export function planStorage(strategy: Strategy, terms: Site<Storage>, platforms: Platforms): Store {
  const asset = siteAsset('storage', terms, terms.carrier ?? mainCarrier(strategy.planning));
  const plan = (side: string, unit: Asset['unit'], sizing: Sizing): Capacity =>
    planCapacity(strategy, { ...asset, id: `${asset.id},${side}`, unit }, sizing, hubFor(sizing, platforms));
  const energy = plan('energy', 'MWh', terms.energy ?? {});
  const { powerRatio } = terms;
  const times = (amounts: Amount[]): Amount[] => amounts.map((amount) => scaled(amount, powerRatio ?? 0));
  const implied =
    powerRatio === undefined ? undefined : { built: times(energy.built), inService: times(energy.inService) };
  if (powerRatio !== undefined && !terms.power) bookPower(strategy, asset, powerRatio);
  const power = terms.power ? plan('power', 'MW', terms.power) : implied;
  if (terms.power && power && implied) {
    for (const node of strategy.operating) {
      const difference = [power.inService[node.index], scaled(implied.inService[node.index], -1)];
      strategy.constrain(label('power-ratio', asset.id, node), difference, 0, 0);
    }
  }
  const operate: Operate = (operation) => {
    const { index } = operation.node;
    // Without a reservoir to speak of, an inflow can still pass through.
    if ((power ?? energy).inService[index].max === 0 && (power || terms.inflow === undefined)) return;
    operateStore(strategy, operation, { asset, terms }, energy.inService[index], power?.inService[index]);
  };
  return { asset, terms, power, operate };
}
