import type { Solved } from '../balance.ts';
import { grouped } from '../grouping.ts';
import { Hours } from '../hourly.ts';
import { atNode, type CaseMetadata } from '../metadata.ts';
import type { PriceDuration } from '../summary.ts';

const STEPS = 100;

/** One bus in one block, and how many hours of the expected year each of its prices stands for. */
interface Stretch {
  year: number;
  carrier: string;
  region: string;
  weight: number;
  prices: Float64Array;
}

/** Prices repeat, so their weights are added up first, and only the distinct ones are sorted. */
function quantiles(stretches: Stretch[]): number[] {
  const weights = new Map<number, number>();
  let total = 0;
  for (const { weight, prices } of stretches) {
    for (const price of prices) weights.set(price, (weights.get(price) ?? 0) + weight);
    total += weight * prices.length;
  }
  const falling = Float64Array.from(weights.keys()).sort().reverse();
  let [at, reached] = [0, weights.get(falling[0]) ?? 0];
  return Array.from({ length: STEPS + 1 }, (_, step) => {
    while (at < falling.length - 1 && reached < (total * step) / STEPS) reached += weights.get(falling[++at]) ?? 0;
    return falling[at];
  });
}

/** Of the regions that have demand: elsewhere nobody pays the price, and it may be any of many. */
export function priceDurations(metadata: CaseMetadata, solved: Solved): PriceDuration[] {
  const stretches = metadata.operations.flatMap((operation) => {
    const { year, probability } = atNode(metadata, operation.node);
    return operation.blocks.flatMap((block) => {
      const hours = new Hours(operation, block, solved);
      const weight = probability * block.probability * block.weight;
      return operation.buses.flatMap(({ carrier, region, loads }, bus): Stretch[] => {
        if (!loads.some(({ asset }) => asset === undefined)) return [];
        // Single precision is all that a chart needs, and makes one of prices that differ by rounding.
        const prices = new Float64Array(block.hours).map((_, hour) => Math.fround(hours.price(bus, hour)) + 0);
        return [{ year, carrier, region, weight, prices }];
      });
    });
  });
  return grouped(stretches, ({ year, carrier }) => [year, carrier]).flatMap((all) => {
    const [{ year, carrier }] = all;
    const regions = grouped(all, ({ region }) => [region]);
    const each = regions.map((own) => ({ year, carrier, region: own[0].region, prices: quantiles(own) }));
    return regions.length > 1 ? [{ year, carrier, region: null, prices: quantiles(all) }, ...each] : each;
  });
}
