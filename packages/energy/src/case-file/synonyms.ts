import { nameKey } from '@centrecut/tables';

/** By key: what other planning tools call it. */
const SYNONYMS: Record<string, string> = {
  capitalCost: 'capex investmentcost overnightcost',
  annuity: 'annualisedcost annualizedcost invcostpermwyr invcostpermwhyr',
  costOfCapital: 'wacc discountrate interestrate',
  upkeep: 'opex fom fixedom fomcost fixedomcostpermwyr',
  variableCost: 'vom marginalcost varomcostpermwh',
  existing: 'capacity installed pnom snom enom existingcapmw',
  capacity: 'existing installed pnom mw',
  maxCapacity: 'pnommax snommax enommax potential maxcapmw',
  unitSize: 'pnommod snommod enommod capsize',
  minOutput: 'pminpu mustrun',
  availability: 'pmaxpu smaxpu capacityfactor',
  minLoad: 'minpower',
  startCost: 'startupcost startcostpermw',
  minUpHours: 'minuptime uptime',
  minDownHours: 'mindowntime downtime',
  rampUp: 'ramplimitup rampuppercentage',
  rampDown: 'ramplimitdown rampdnpercentage',
  chargeEfficiency: 'efficiencystore effup',
  dischargeEfficiency: 'efficiencydispatch effdown',
  linkSeasons: 'lds longduration',
  commissioned: 'year buildyear datein',
  retires: 'dateout retirement',
  reactance: 'x',
  from: 'bus0',
  to: 'bus1',
  input: 'bus0',
  output: 'bus1',
  shedCost: 'voll',
  load: 'pset',
  name: 'technology',
  region: 'bus node country zone',
  year: 'period',
  links: 'lines pipelines',
  demands: 'loads',
  storage: 'stores storageunits',
  regions: 'nodes buses',
  periods: 'years investmentperiods',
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

/** What other tools say in a way that takes more than another name. */
const TRANSLATIONS: [words: string, advice: string][] = [
  ['maxhours minduration maxduration', 'Give powerRatio, which is 1 over the hours'],
  ['standingloss selfdisch', 'Give retention, which is 1 less the loss'],
  ['cyclicstateofcharge ecyclic', 'Stores are cyclic unless they have a level: leave it out'],
  ['pnomextendable snomextendable enomextendable newbuild', 'Whatever has a capitalCost or an annuity can be built'],
  ['pnommin snommin mincapmw', 'Give what stands as existing, or a minCapacity under capacityLimits'],
  ['committable', 'Give minLoad, with startCost or minUpHours'],
  ['heatrate heatratemmbtupermwh', 'Give efficiency, which is 3.412 over a heat rate in MMBtu per MWh'],
  ['snapshots snapshotweightings', 'The hours are those of the series; shortTerm and stepHours make them fewer'],
  ['globalconstraints', 'Give co2.cap, energyLimits, energyShares, capacityLimits or reserveMargins'],
];

export function translationOf(word: string): string | undefined {
  return TRANSLATIONS.find(([words]) => words.split(' ').includes(nameKey(word)))?.[1];
}

export function synonymOf(word: string, keys: readonly string[]): string | undefined {
  return keysByWord.get(nameKey(word))?.find((key) => keys.includes(key));
}
