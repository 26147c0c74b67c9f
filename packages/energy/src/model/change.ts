import type { Change } from '../case/assets.ts';
import { valueAt } from '../case/value.ts';
import { NOTHING, scaled, type Amount } from './amount.ts';
import type { Asset } from './asset.ts';
import { label, type Strategy } from './strategy.ts';
import { effectiveYear, type Node } from './timeline.ts';

/** The yes/no decisions that have taken effect at a node, if they were made. */
export type Chances = (node: Node) => Amount[];

/** Offers a change at every node from which it takes effect before the horizon. */
export function offerChange(strategy: Strategy, kind: 'retrofit' | 'abandon', asset: Asset, change?: Change): Chances {
  if (!change) return () => [];
  const { periods, leadTime = 0 } = strategy.planning;
  const offers = strategy.nodes.map((node) => {
    const effective = effectiveYear(periods, node.year, change.leadTime ?? leadTime);
    if (effective === Infinity || node.year < (change.earliest ?? -Infinity)) return undefined;
    const amount = strategy.variable(kind, asset, node, { upper: 1, integer: true });
    const offer = { kind, asset, node, amount, effective };
    strategy.decisions.push(offer);
    strategy.pay(kind === 'abandon' ? 'abandonment' : kind, offer, node.onceWeight * valueAt(change.cost, node));
    return offer;
  });
  return ({ path, year }) =>
    path.flatMap(({ index }) => (offers[index] && offers[index].effective <= year ? [offers[index].amount] : []));
}

/**
 * By node: 1 once one of the chances has been taken, as it must have been from the year `due`. The state's upper bound
 * at the leaves is what lets only one be taken along any path.
 */
export function stateAfter(
  strategy: Strategy,
  kind: 'retrofitted' | 'closed',
  asset: Asset,
  chances: Chances,
  due = Infinity,
): Amount[] {
  return strategy.nodes.map((node) => {
    const taken = chances(node);
    if (taken.length === 0 || node.scenarios.length === 0) return NOTHING;
    const state = strategy.variable(kind, asset, node, { lower: node.year >= due ? 1 : 0, upper: 1 });
    strategy.constrain(label(`once-${kind}`, asset.id, node), [scaled(state, -1), ...taken], 0, 0);
    return state;
  });
}
