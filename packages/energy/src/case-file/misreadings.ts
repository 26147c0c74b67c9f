import { quoted } from '@centrecut/tables';

/** Keys that hold money, power, energy or time, and never a share. */
const AMOUNTS =
  /Cost$|^(cost|upkeep|annuity|price|capitalCostPerKm|existing|reverseExisting|capacity|maxCapacity|minCapacity|maxBuild|maxRise|unitSize|annual|cap|lifetime|leadTime|length|retires)$/;

/** The warning for a percentage where a key takes an amount. */
export function percentOfNothing(key: string, written: unknown): string | undefined {
  if (!AMOUNTS.test(key)) return undefined;
  const byYear = typeof written === 'object' && written !== null && !('times' in written) ? Object.values(written) : [];
  const text = [written, ...byYear].find((one) => typeof one === 'string' && /\d\s*[%％]$/.test(one));
  if (typeof text !== 'string') return undefined;
  const of = key === 'upkeep' ? 'the capital cost' : 'anything';
  return `${quoted(text)} is read as that many hundredths, not as a share of ${of}: ${key} takes an amount. Write the amount`;
}

/** The warning for a key that is spelt as in PyPSA, where it means something else. */
export function falseFriend(word: string): string | undefined {
  if (!/(^|[._ ])capital_cost($|[._ ])/.test(word)) return undefined;
  return "is read as money paid once for each MW, but PyPSA's capital_cost is money a year. If it is that, call it annuity; if not, write capitalCost";
}
