import { folderWith } from '../support/folder-with.ts';

export const NORTH = '<script>';
export const SOUTH = '=1+1';
export const WIND = '</script><img src=x onerror=alert(1)> wind';
export const COAL = '@coal {a} & "co"';
export const FIELD = '<!-- field';

/**
 * A case to solve on paper, whose names are markup and formulas. No discounting, and two periods of ten years.
 *
 * The south needs 6 GW in 2030, and in 2040 either 9 GW (one chance in four) or 7 GW. An electrolyser there draws 1 GW
 * more, and 2 GW of coal must run for nothing, emitting 0.5 t/MWh: 8.76 Mt a year. Northern wind makes up the rest:
 * 5 GW, then 8 or 6 GW, which is 6.5 GW on average at 1 million a MW. The field costs 10 million a year from 2040, and
 * 50 million to abandon then. In all 6,550 million.
 */
export const AWKWARD_CASE = {
  formatVersion: 1,
  name: '<b>awkward',
  description: '</title><script>alert(2)</script>',
  periods: [2030, 2040],
  horizon: 2050,
  discountRate: 0,
  salvage: 'none',
  regions: [
    { name: NORTH, latitude: 60, longitude: 8 },
    { name: SOUTH, latitude: 52, longitude: 10 },
  ],
  carriers: [{ name: 'electricity' }, { name: 'hydrogen' }],
  parameters: { demand: { 2030: 6000, 2040: 7500 } },
  trees: {
    growth: {
      nodes: [
        { name: '+high', year: 2040, probability: 0.25, values: { demand: 9000 } },
        { name: '<i>low', year: 2040, probability: 0.75, values: { demand: 7000 } },
      ],
    },
  },
  demands: [
    { region: SOUTH, load: 'demand' },
    { region: SOUTH, carrier: 'hydrogen', load: 500 },
  ],
  generators: [
    { name: WIND, capitalCost: 1e6, lifetime: 40, maxBuild: { 2030: 5000, 2040: 9000 }, sites: [NORTH] },
    { name: COAL, existing: 2000, emissions: 0.5, sites: [SOUTH] },
  ],
  converters: [
    { name: '__proto__', input: 'electricity', output: 'hydrogen', efficiency: 0.5, existing: 500, sites: [SOUTH] },
  ],
  links: [{ name: 'cable', from: NORTH, to: SOUTH, existing: 10_000 }],
  fields: [
    { name: FIELD, region: NORTH, upkeep: { 2030: 0, 2040: 10e6 }, abandonment: { cost: { 2030: 60e6, 2040: 50e6 } } },
  ],
};

export function awkwardFolder(changes = {}): string {
  return folderWith([['case.yaml', JSON.stringify({ ...AWKWARD_CASE, ...changes })]]);
}
