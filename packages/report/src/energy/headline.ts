import type { ChangeRow } from '@centrecut/energy';
import type { Table, Tile } from '../content.ts';
import { formatNumber, formatPercent, largest, sum } from '../numbers.ts';
import { ENERGY, inUnits, money, POWER, scaleFor, YEARLY_CO2, YEARLY_ENERGY } from '../units.ts';
import { placeOf, type Plan } from './plan.ts';

const MOST_PLACES = 3;
/** A plan within a gap holds traces of everything; builds under this share of the largest are only counted. */
const TRACE = 1e-3;
const NOTABLE_SHEDDING = 1e-3;

export function emissionTiles({ summary: { co2 }, futures }: Plan): Tile[] {
  const years = futures.operatingYears;
  const emitted = years.map((year) => sum(co2.map((row) => (row.year === year ? row.probability * row.emitted : 0))));
  if (years.length === 0) return [];
  const { unit, of } = scaleFor(YEARLY_CO2, emitted, 1);
  const trend = years.length > 1 ? [`from ${formatNumber(of(emitted[0]), 3)} ${unit} in ${years[0]}`] : [];
  const detail = [...(futures.branches ? ['expected'] : []), ...trend].join('; ');
  const last = years.length - 1;
  return [{ label: `CO₂ emissions in ${years[last]}`, value: formatNumber(of(emitted[last]), 3), unit, detail }];
}

export function sheddingCautions({ summary: { carriers, shed, energy }, futures }: Plan): string[] {
  return carriers.flatMap((carrier) => {
    const demands = energy.filter((row) => row.flow === 'demand' && row.carrier === carrier);
    const years = futures.operatingYears.map((year) => {
      const expected = (rows: typeof demands | typeof shed): number =>
        sum(rows.map((row) => (row.year === year && row.carrier === carrier ? row.probability * row.energy : 0)));
      return { year, unserved: expected(shed), share: expected(shed) / -expected(demands) };
    });
    const worst = years.filter(({ share }) => share > NOTABLE_SHEDDING).sort((a, b) => b.share - a.share)[0];
    if (!worst) return [];
    const amount = inUnits(YEARLY_ENERGY, worst.unserved, 3);
    return `Some demand for ${carrier} is not served, most in ${worst.year}: on average ${formatPercent(worst.share)} of it (${amount}).`;
  });
}

function listed(places: string[]): string {
  const more = places.length - MOST_PLACES;
  return places.slice(0, MOST_PLACES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** The root's builds by technology; links go by network, since each has a name of its own. */
function firstBuilds({
  summary: { builds, nodes },
  technologyOf,
}: Plan): { name: string; rows: typeof builds; amount: number }[] {
  const merged = new Map<string, { name: string; rows: typeof builds; amount: number }>();
  for (const row of builds.filter(({ node }) => node === nodes[0].name).sort((a, b) => b.amount - a.amount)) {
    const name = technologyOf(row);
    const key = JSON.stringify([row.kind, name, row.unit]);
    const entry = merged.get(key) ?? { name, rows: [], amount: 0 };
    entry.rows.push(row);
    entry.amount += row.amount;
    merged.set(key, entry);
  }
  return [...merged.values()].sort((a, b) => a.rows[0].unit.length - b.rows[0].unit.length || b.amount - a.amount);
}

/** What is paid at the root for what it decides, which is neither discounted nor weighted. */
function spentNow({ summary: { costs, nodes } }: Plan): number {
  const paidOnce = new Set(['investment', 'retrofit', 'abandonment']);
  return sum(costs.map(({ node, part, cost }) => (node === nodes[0].name && paidOnce.has(part) ? cost : 0)));
}

/** `firm`: the plan is proven close enough to the optimum to act on. */
export function firstDecisions(plan: Plan, firm: boolean): Table {
  const { first, currency } = plan.summary;
  const amount = (cost: number): string => inUnits(money(currency), cost, 3);
  const costOf = (rows: { cost?: number }[]): string =>
    rows.every(({ cost }) => cost !== undefined) ? amount(sum(rows.map(({ cost = 0 }) => cost))) : '';
  const all = firstBuilds(plan);
  const floor = (unit: string): number =>
    TRACE * largest(all.map((build) => (build.rows[0].unit === unit ? build.amount : 0)));
  const builds = all.filter((build) => build.amount >= floor(build.rows[0].unit));
  const built = builds.map(({ name, rows, amount: capacity }) => {
    const [{ unit, effective }] = rows;
    const size = (value: number): string => inUnits(unit === 'MW' ? POWER : ENERGY, value, 3);
    const sites = rows.filter((row) => row.amount >= TRACE * rows[0].amount);
    // A store's power can come with its energy, at no cost of its own.
    const cost = rows.every((row) => row.kind === 'storage' && row.cost === 0) ? '' : costOf(rows);
    const places = sites.map((row) => placeOf(row) + (sites.length > 1 ? ` (${size(row.amount)})` : ''));
    return {
      technology: name,
      cells: [name, 'Build', size(capacity), cost, String(effective), listed(places)],
    };
  });
  const changed = (rows: ChangeRow[], decision: string): typeof built =>
    rows.map((row) => ({
      technology: plan.technologyOf(row),
      cells: [row.name, decision, '', costOf([row]), String(row.effective), placeOf(row)],
    }));
  const lines = [...built, ...changed(first.retrofits, 'Retrofit'), ...changed(first.abandonments, 'Abandon')];
  const traces = all.length - builds.length;
  const note = [
    ...(firm
      ? []
      : ['Do not decide on this: the plan is not proven to be near the optimum, which may build quite differently.']),
    lines.length === 0
      ? `Nothing ${firm ? 'needs to be' : 'is'} built, retrofitted or abandoned yet.`
      : firm
        ? 'Only these decisions must be taken now. The cost is what is paid when deciding.'
        : 'The cost is what is paid when deciding.',
    ...(traces > 0 ? [`Not listed: ${traces} under ${formatPercent(TRACE)} of the largest.`] : []),
  ];
  return {
    title: `What ${firm ? 'to build' : 'this plan builds'} in ${first.year}`,
    note: note.join(' '),
    headings: ['What', 'Decision', 'Capacity', 'Cost', 'From', 'Where'],
    numeric: [2, 3, 4],
    rows: [
      ...lines.map(({ cells }) => cells),
      ...(lines.length > 1 ? [['Total', '', '', amount(spentNow(plan)), '', '']] : []),
    ],
    total: lines.length,
    colours: lines.map(({ technology }) => plan.palette.colour(technology)),
  };
}
