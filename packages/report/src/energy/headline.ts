import type { ChangeRow, OfAsset } from '@centrecut/energy';
import type { Table, Tile } from '../content.ts';
import { formatNumber, formatPercent, largest, sum } from '../numbers.ts';
import { ENERGY, inUnits, POWER, scaleFor, YEARLY_CO2, YEARLY_ENERGY } from '../units.ts';
import type { Plan } from './plan.ts';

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

function placeOf({ region, to }: OfAsset): string {
  return to === undefined ? region : `${region} – ${to}`;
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

export function firstDecisions(plan: Plan): Table {
  const { first } = plan.summary;
  const all = firstBuilds(plan);
  const floor = (unit: string): number =>
    TRACE * largest(all.map(({ rows, amount }) => (rows[0].unit === unit ? amount : 0)));
  const builds = all.filter(({ rows, amount }) => amount >= floor(rows[0].unit));
  const built = builds.map(({ name, rows, amount }) => {
    const [{ unit, effective }] = rows;
    const size = (value: number): string => inUnits(unit === 'MW' ? POWER : ENERGY, value, 3);
    const sites = rows.filter((row) => row.amount >= TRACE * rows[0].amount);
    const places = sites.map((row) => placeOf(row) + (sites.length > 1 ? ` (${size(row.amount)})` : ''));
    return { technology: name, cells: [name, 'Build', size(amount), String(effective), listed(places)] };
  });
  const changed = (rows: ChangeRow[], decision: string): typeof built =>
    rows.map((row) => ({
      technology: plan.technologyOf(row),
      cells: [row.name, decision, '', String(row.effective), placeOf(row)],
    }));
  const lines = [...built, ...changed(first.retrofits, 'Retrofit'), ...changed(first.abandonments, 'Abandon')];
  const traces = all.length - builds.length;
  const note = [
    lines.length === 0
      ? 'Nothing needs to be built, retrofitted or abandoned yet.'
      : 'Only these decisions must be taken now.',
    ...(traces > 0 ? [`Not listed: ${traces} under ${formatPercent(TRACE)} of the largest.`] : []),
  ];
  return {
    title: `What to build in ${first.year}`,
    note: note.join(' '),
    headings: ['What', 'Decision', 'Capacity', 'From', 'Where'],
    numeric: [2, 3],
    rows: lines.map(({ cells }) => cells),
    colours: lines.map(({ technology }) => plan.palette.colour(technology)),
  };
}
