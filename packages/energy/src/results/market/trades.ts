import { amountAt } from '../../model/amount.ts';
import type { Solved } from '../balance.ts';
import { Hours } from '../hourly.ts';
import type { OperationMetadata } from '../metadata.ts';

/** What changes hands at one bus, at each hour's price, in money a year. Positive for what is sold to the bus. */
export interface Trades {
  /** In the order of the bus's own. */
  flows: number[];
  loads: number[];
}

/** By bus, in the mean of the node's short-term scenarios. */
export function tradesOf(operation: OperationMetadata, solved: Solved): Trades[] {
  const blocks = operation.blocks.map((block) => new Hours(operation, block, solved));
  return operation.buses.map((bus, index) => {
    const [flows, loads] = [bus.flows.map(() => 0), bus.loads.map(() => 0)];
    for (const hours of blocks) {
      const { probability, weight, profiles } = hours.block;
      const worth = (mw: (hour: number) => number): number => {
        let money = 0;
        for (let hour = 0; hour < hours.block.hours; hour++) money += hours.price(index, hour) * mw(hour);
        return probability * weight * money;
      };
      bus.flows.forEach(
        ({ activity, rate }, k) => (flows[k] += rate * worth((hour) => hours.activity(activity, hour))),
      );
      bus.loads.forEach(({ amount, profile }, k) => {
        loads[k] -=
          amountAt(amount, solved.plan) * worth((hour) => (profile === undefined ? 1 : profiles[profile][hour]));
      });
    }
    return { flows, loads };
  });
}
