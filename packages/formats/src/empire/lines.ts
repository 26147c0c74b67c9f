import type { Link } from '@centrecut/energy';
import { byPeriod, investmentCost, type Dataset } from './dataset.ts';
import { Sheets } from './sheets.ts';

/** OpenEMPIRE's euro per MW for a corridor that has no line type. */
const UNTYPED_COST = 3_000_000;

/** What `Transmission.xlsx` says. */
export function readLines(dataset: Dataset): Link[] {
  const { config } = dataset;
  const { node, period, lineType, corridors, offshore } = dataset.sets;
  const sheets = new Sheets(dataset.folder, 'Transmission', dataset);
  const named = new Set(corridors.map(({ from, to }) => `${from} ${to}`));
  const unused = ([from, to]: string[]): string | undefined =>
    named.has(`${to} ${from}`) ? `DirectionalLines lists this corridor as ${to}, ${from} first.` : undefined;
  const efficiency = sheets.numbers('lineEfficiency', [node, node], 0.97);
  const initial = sheets.numbers('InitialCapacity', [node, node, period], 0, { unused });
  const maxBuild = sheets.numbers('MaxBuiltCapacity', [node, node, period], 20_000, { unused });
  const maxCapacity = sheets.numbers('MaxInstallCapacityRaw', [node, node, period], 0, { unused });
  const length = sheets.numbers('Length', [node, node], 0, { unused });
  const capital = sheets.numbers('TypeCapitalCost', [lineType, period], 0);
  const fixed = sheets.numbers('TypeFixedOMCost', [lineType, period], 0);
  const lifetimes = sheets.numbers('Lifetime', [node, node], 40, { range: 'positive', unused });
  const names = new Set<string>();
  return corridors.map(({ from, to, bothWays, type }) => {
    const lifetime = lifetimes(from, to);
    const offshoreEnds = [from, to].filter((end) => config.offshoreCap && offshore.has(end)).slice(0, bothWays ? 2 : 1);
    // Node names may hold a hyphen themselves.
    const name = names.has(`${from}-${to}`) ? `${from} - ${to}` : `${from}-${to}`;
    names.add(name);
    return {
      name,
      from,
      to,
      efficiency: efficiency(from, to),
      ...(bothWays ? { reverseEfficiency: efficiency(to, from) } : { oneWay: true }),
      existing: byPeriod(config, (p) => initial(from, to, p)),
      capitalCost: byPeriod(config, (p) =>
        type === undefined
          ? UNTYPED_COST
          : investmentCost(config, p, {
              capital: length(from, to) * capital(type, p),
              yearly: fixed(type, p),
              lifetime,
            }),
      ),
      lifetime,
      maxBuild: byPeriod(config, (p) => maxBuild(from, to, p)),
      maxCapacity: byPeriod(config, (p) => maxCapacity(from, to, p)),
      ...(offshoreEnds.length > 0 && { limitedByGenerationIn: offshoreEnds }),
    };
  });
}
