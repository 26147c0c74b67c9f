import { nameKey } from '@centrecut/tables';

/** By key: what other planning tools call it. */
const SYNONYMS: Record<string, string> = {
  capitalCost: 'capex investmentcost overnightcost',
  annuity: 'annualisedcost annualizedcost invcostpermwyr',
  costOfCapital: 'wacc discountrate',
  upkeep: 'opex fom fixedom fomcost fixedomcostpermwyr',
  variableCost: 'vom marginalcost varomcostpermwh',
  existing: 'capacity installed pnom snom enom existingcapmw',
  capacity: 'existing installed pnom mw',
  maxCapacity: 'pnommax snommax enommax potential maxcapmw',
  minOutput: 'pminpu mustrun',
  availability: 'pmaxpu capacityfactor',
  minLoad: 'minpower',
  startCost: 'startupcost',
  minUpHours: 'minuptime',
  minDownHours: 'mindowntime',
  rampUp: 'ramplimitup',
  rampDown: 'ramplimitdown',
  chargeEfficiency: 'efficiencystore',
  dischargeEfficiency: 'efficiencydispatch',
  linkSeasons: 'lds longduration',
  commissioned: 'year buildyear datein',
  retires: 'dateout retirement',
  reactance: 'x',
  from: 'bus0',
  to: 'bus1',
  load: 'pset',
  name: 'technology',
  region: 'bus node country zone',
  year: 'period',
  links: 'lines pipelines',
  demands: 'loads',
  storage: 'stores storageunits',
  regions: 'nodes buses',
  periods: 'years',
  sites: 'regions',
  latitude: 'lat',
  longitude: 'lon',
  formatVersion: 'version',
  timeZone: 'tz',
  fillGaps: 'interpolate fillna',
};

const keysByWord = new Map<string, string[]>();
for (const [key, words] of Object.entries(SYNONYMS))
  for (const word of words.split(' ')) keysByWord.set(word, [...(keysByWord.get(word) ?? []), key]);

export function synonymOf(word: string, keys: readonly string[]): string | undefined {
  return keysByWord.get(nameKey(word))?.find((key) => keys.includes(key));
}
