import type { Profile } from '../case/profiles.ts';
import type { Amount } from './amount.ts';
import type { Asset } from './asset.ts';
import type { Node } from './timeline.ts';

/** An amount in each hour: the same in all, or times a profile. */
export interface Hourly {
  amount: Amount;
  profile?: Profile;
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

export type OperatingCost = 'variable' | 'fuel' | 'co2' | 'co2-storage' | 'co2-excess' | 'shedding';

export interface ActivityTerms {
  kind: 'output' | 'charge' | 'discharge' | 'level' | 'flow' | 'reverse-flow' | 'supply' | 'shed' | 'excess';
  /** With the kind, unique in its node. */
  id: string;
  asset?: Asset;
  /** Their sum is the most that it can be in each hour; absent for no limit. */
  limit?: Hourly[];
  /** Over a season it is at most the sum of this. */
  inflow?: { profile: Profile; scale: number };
  /** Money per unit. */
  costs?: Partial<Record<OperatingCost, number>>;
  /** Tonnes of CO2 per unit. */
  emitted?: number;
  captured?: number;
}

/** A variable for every hour, at least 0. In a block, its hour h is the column index × hours + h. */
export interface Activity extends ActivityTerms {
  index: number;
}

/** Writes the rows of one block. */
export interface RowWriter {
  readonly hours: number;
  term(activity: Activity, hour: number, coefficient: number): RowWriter;
  atMost(amount: Amount): void;
  equals(amount: Amount): void;
}

/** How one node operates, whatever the weather: all of its blocks are written from this. */
export class Operation {
  readonly activities: Activity[] = [];
  readonly buses: Bus[] = [];
  /** Rows that join hours, such as ramps and storage levels. */
  readonly rules: ((rows: RowWriter) => void)[] = [];
  /** Tonnes a year that no hour's activity causes. */
  readonly steadyEmissions: { asset: Asset; amount: Amount }[] = [];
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
}

/** Adds an asset, whose strategic side is already written, to a node's operation. */
export type Operate = (operation: Operation) => void;
