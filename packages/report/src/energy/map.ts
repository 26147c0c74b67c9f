import type { CapacityRow, Region } from '@centrecut/energy';
import type { Extent, Figure, MapChart, Named, Ring } from '../chart.ts';
import { largest, range, sum } from '../numbers.ts';
import { POWER, scaleFor } from '../units.ts';
import { isPlant } from './carrier.ts';
import type { Outlook } from './futures.ts';
import { landAround } from './land.ts';
import { SCENARIO, type Plan } from './plan.ts';
import { Totals } from './totals.ts';

/** Each scenario has its own maps only while all of them together hold fewer numbers than this. */
const MOST_NUMBERS = 40_000;
/** A link under this share of the widest is not drawn. */
const TRACE = 1e-3;

type Placed = Required<Region>;
type Drawing = Pick<MapChart, 'regions' | 'links'>;

function extentOf(regions: Placed[]): Extent {
  const x = range(regions.map(({ longitude }) => longitude));
  const y = range(regions.map(({ latitude }) => latitude));
  const margin = Math.max(1.2, 0.09 * (y.max - y.min), 0.045 * (x.max - x.min));
  return { west: x.min - 2 * margin, east: x.max + 2 * margin, south: y.min - margin, north: y.max + margin };
}

/** Capacities by place, and the drawing of them in any year and outlook. */
class Atlas {
  readonly technologies: Named[];
  readonly networks: Named[];
  private readonly plants: Totals;
  private readonly links: Totals;

  constructor(
    { summary, palette, technologyOf }: Plan,
    private readonly regions: Placed[],
  ) {
    const place = new Map<string | undefined, number>(regions.map(({ name }, index) => [name, index]));
    const placed = summary.capacities.filter(({ region }) => place.has(region));
    const plants = placed.filter(isPlant);
    const links = placed.filter(({ to }) => place.has(to));
    const named = (rows: CapacityRow[]): Named[] =>
      palette.ordered(rows.map(technologyOf)).map((name) => ({ name, colour: palette.colour(name) }));
    const count = ({ name }: Named): number => links.filter((row) => technologyOf(row) === name).length;
    this.technologies = named(plants);
    // The first network is drawn straight, and the others bend around it.
    this.networks = named(links).sort((a, b) => count(b) - count(a));
    const indexIn = (list: Named[], row: CapacityRow): number => {
      const technology = technologyOf(row);
      return list.findIndex(({ name }) => name === technology);
    };
    const ends = ({ region, to }: CapacityRow): number[] =>
      [place.get(region) ?? 0, place.get(to) ?? 0].sort((a, b) => a - b);
    this.plants = Totals.of(
      plants,
      (row) => `${place.get(row.region)},${indexIn(this.technologies, row)}`,
      (row) => row.amount,
    );
    this.links = Totals.of(
      links,
      (row) => `${ends(row).join()},${indexIn(this.networks, row)}`,
      (row) => row.amount,
    );
  }

  drawing(outlook: Outlook, year: number): Drawing {
    const plants = this.plants.inYear(outlook, year);
    return {
      regions: this.regions.map(({ name, longitude, latitude }, region) => {
        return {
          name,
          longitude,
          latitude,
          values: this.technologies.map((_, k) => plants.get(`${region},${k}`) ?? 0),
        };
      }),
      links: [...this.links.inYear(outlook, year)].map(([key, value]) => {
        const [from, to, network] = key.split(',').map(Number);
        return { from, to, network, value };
      }),
    };
  }
}

/** None unless some region has coordinates. */
export async function mapOf(plan: Plan): Promise<{ figures: Figure[]; land: Ring[] }> {
  const { summary, futures } = plan;
  const years = futures.operatingYears;
  const regions = summary.regions.filter(
    (one): one is Placed => one.latitude !== undefined && one.longitude !== undefined,
  );
  if (regions.length === 0 || years.length === 0) return { figures: [], land: [] };
  const atlas = new Atlas(plan, regions);
  const { technologies, networks } = atlas;
  const numbers = years.length * (regions.length * (technologies.length + 3) + 4 * summary.links.length);
  const outlooks = numbers * futures.outlooks.length <= MOST_NUMBERS ? futures.outlooks : [futures.expected];
  const drawings = outlooks.flatMap((outlook) =>
    years.map((year) => ({ choice: [outlook.label, String(year)], ...atlas.drawing(outlook, year) })),
  );
  const region = largest(drawings.flatMap((drawing) => drawing.regions.map(({ values }) => sum(values))));
  const link = largest(drawings.flatMap(({ links }) => links.map(({ value }) => value)));
  const { unit, of } = scaleFor(POWER, [region, link], 5);
  const extent = extentOf(regions);
  const common = {
    kind: 'map' as const,
    unit,
    extent,
    largest: { region: of(region), link: of(link) },
    technologies,
    networks,
  };
  const views = drawings.map(({ choice, ...drawing }) => ({
    choice,
    chart: {
      ...common,
      regions: drawing.regions.map((one) => ({ ...one, values: one.values.map(of) })),
      links: drawing.links.filter(({ value }) => value > TRACE * link).map((one) => ({ ...one, value: of(one.value) })),
    },
  }));
  const unplaced = summary.regions.length - regions.length;
  const note = [
    'A circle’s area and a link’s width grow with capacity.',
    ...(futures.branches && outlooks.length === 1 ? ['Expected value over the branches.'] : []),
    ...(unplaced > 0 ? [`Regions left out for want of coordinates: ${unplaced}.`] : []),
  ].join(' ');
  const figure = { id: 'map', title: 'Regions, lines and pipelines', note, selectors: [SCENARIO, 'Year'], views };
  return { figures: [{ ...figure, start: years.length - 1 }], land: await landAround(extent) };
}
