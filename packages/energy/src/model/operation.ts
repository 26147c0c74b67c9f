import type { Profile } from '../case/profiles.ts';
import type { Season } from '../resolve/short-term.ts';
import type { Amount } from './amount.ts';
import type { Asset } from './asset.ts';
import type { Node } from './timeline.ts';

export type Weather = Pick<Season, 'hours' | 'stepHours' | 'columns'>;

/** A factor for each hour that follows from a season's series. */
export type Shape = (season: Weather, hour: number) => number;

/** An amount in each hour: the same in all, or times a profile or a shape. */
export interface Hourly {
  amount: Amount;
  profile?: Profile;
  shape?: Shape;
}

/** Where one carrier is balanced in one region. */
export interface Bus {
  region: string;
  carrier: string;
  spill: boolean;
  /** MW that must be served. `asset` is the field that draws it, if any. */
  loads: (Hourly & { asset?: Asset })[];
  /** MWh that the bus gains for each unit of an activity. */
  flows: { activity: Activity; rate: number }[];
}

export type OperatingCost =
  | 'variable'
  | 'fuel'
  | 'co2'
  | 'co2-storage'
  | 'co2-excess'
  | 'shedding'
  | 'start'
  | 'curtailment'
  | 'shifting'
  | 'shortfall';

export interface ActivityTerms {
  kind:
    | 'output'
    | 'charge'
    | 'discharge'
    | 'level'
    | 'flow'
    | 'reverse-flow'
    | 'supply'
    | 'shed'
    | 'excess'
    | 'input'
    | 'inflow'
    | 'online'
    | 'start'
    | 'curtail'
    | 'shift-away'
    | 'shift-back'
    | 'backlog'
    | 'shortfall';
  /** With the kind, unique in its node. */
  id: string;
  asset?: Asset;
  /** Their sum is the most that it can be in each hour; absent for no limit. */
  limit?: Hourly[];
  /** These count towards its limit too. */
  alongside?: Bus['flows'];
  /** The least that it can be in each hour. */
  least?: Hourly;
  /** It is 0 in all hours but a season's last. */
  onlyAtEnd?: boolean;
  /** Over a season it is at most the sum of this. */
  inflow?: { profile: Profile; scale: number };
  /** Money per unit. */
  costs?: Partial<Record<OperatingCost, number>>;
  /** More money per unit: each price times its profile. */
  hourlyCosts?: { part: OperatingCost; price: number; profile: Profile }[];
  /** Tonnes of CO2 per unit. */
  emitted?: number;
  captured?: number;
}

/** An activity's costs, from prices that may each follow a profile. */
export function priced(prices: [OperatingCost, number, Profile?][]): Pick<ActivityTerms, 'costs' | 'hourlyCosts'> {
  const costs = Object.fromEntries(prices.flatMap(([part, price, profile]) => (profile ? [] : [[part, price]])));
  const hourlyCosts = prices.flatMap(([part, price, profile]) => (profile ? [{ part, price, profile }] : []));
  return { costs, ...(hourlyCosts.length > 0 && { hourlyCosts }) };
}

/** A variable for every hour, at least 0. In a block, its hour h is the column index × hours + h. */
export interface Activity extends ActivityTerms {
  index: number;
}

/** A link with a reactance, between two buses. Its flows add up to what goes from `from` to `to`. */
export interface Line {
  from: string;
  to: string;
  reactance: number;
  flows: Bus['flows'];
}

/** A store that carries energy between seasons. */
export interface LinkedStore extends Record<'start' | 'end' | 'top', Amount> {
  asset: Asset;
  level: Activity;
  energy: Amount;
  retention: number;
  /** Its level at the turn of the year, where that is fixed. */
  edge?: Amount;
  /** The most MW by which charging can raise the level, and discharging lower it; absent for no limit. */
  gain?: Amount;
  loss?: Amount;
  inflow: Hourly[];
}

/** Writes the rows of one block. With steps of several hours, each "hour" is a step. */
export interface RowWriter {
  readonly hours: number;
  readonly stepHours: number;
  term(activity: Activity, hour: number, coefficient: number): RowWriter;
  /** The coefficient times the profile in that hour. */
  profiledTerm(activity: Activity, hour: number, coefficient: number, profile: Profile): RowWriter;
  atMost(amount: Amount): void;
  equals(amount: Amount): void;
}

/** Enough that shedding load is nearly always cheaper than the last resort. */
const LAST_RESORT_PER_SHED_COST = 10;

/** How one node operates, whatever the weather: all of its blocks are written from this. */
export class Operation {
  readonly activities: Activity[] = [];
  readonly buses: Bus[] = [];
  /** Rows that join hours, such as ramps and storage levels. */
  readonly rules: ((rows: RowWriter) => void)[] = [];
  /** Tonnes a year that no hour's activity causes. */
  readonly steadyEmissions: { asset: Asset; amount: Amount }[] = [];
  readonly lines: Line[] = [];
  readonly linkedStores: LinkedStore[] = [];
  private readonly lastResorts: Activity[] = [];
  private ownVariables = 0;
  private readonly busesByRegion = new Map<string, Bus[]>();

  constructor(
    readonly node: Node,
    private readonly spilled: ReadonlySet<string>,
  ) {}

  bus(region: string, carrier: string): Bus {
    const local = this.busesByRegion.get(region) ?? [];
    let bus = local.find((candidate) => candidate.carrier === carrier);
    if (!bus) {
      bus = { region, carrier, spill: this.spilled.has(carrier), loads: [], flows: [] };
      this.busesByRegion.set(region, [...local, bus]);
      this.buses.push(bus);
    }
    return bus;
  }

  add(terms: ActivityTerms, flows: [region: string, carrier: string, rate: number][] = []): Activity {
    const activity = { ...terms, index: this.activities.length };
    this.activities.push(activity);
    for (const [region, carrier, rate] of flows) this.bus(region, carrier).flows.push({ activity, rate });
    return activity;
  }

  /** Stands for a master variable that each block has to itself: see `Part.own`. */
  ownVariable(): Amount {
    return { constant: 0, variable: -++this.ownVariables, slope: 1, min: 0, max: Infinity };
  }

  /** Money per unit for breaking what should be hard. It is known once the demands are added. */
  get lastResortCost(): number {
    return (
      LAST_RESORT_PER_SHED_COST *
      this.activities.reduce((most, { costs }) => Math.max(most, costs?.shedding ?? 0), 1000)
    );
  }

  /** An activity that keeps a block feasible, whatever the master asks of it. `priceLastResorts` gives it its cost. */
  lastResort(terms: ActivityTerms): Activity {
    this.lastResorts.push(this.add(terms));
    return this.lastResorts[this.lastResorts.length - 1];
  }

  priceLastResorts(): void {
    const shortfall = this.lastResortCost;
    for (const activity of this.lastResorts) activity.costs = { shortfall };
  }
}

/** Adds an asset, whose strategic side is already written, to a node's operation. */
export type Operate = (operation: Operation) => void;
