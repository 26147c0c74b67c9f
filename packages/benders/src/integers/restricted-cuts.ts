import { cutValue, isFeasibilityCut, type MasterCut } from '../cuts/cut.ts';

/** A cut, and its value at the plan. */
interface Valued {
  cut: MasterCut;
  value: number;
}

/** A group of blocks, and the places among its links of the columns that move. */
interface Member {
  cuts: Valued[];
  slots: number[];
}

/** The cuts at a plan, of which one component moves at a time. */
export class CutsAtPlan {
  private readonly byGroup: Valued[][];

  constructor(
    cuts: readonly MasterCut[],
    private readonly groupLinks: readonly Int32Array[],
    readonly plan: Float64Array,
  ) {
    this.byGroup = groupLinks.map(() => []);
    for (const cut of cuts) this.byGroup[cut.group].push({ cut, value: cutValue(cut, groupLinks[cut.group], plan) });
  }

  /** The cuts as functions of these columns alone. Groups that link the same ones become one. */
  restrictedTo(columns: readonly number[]): RestrictedCuts {
    const placeOf = new Map(columns.map((j, place) => [j, place]));
    const merged = new Map<string, { links: Int32Array; members: Member[] }>();
    this.groupLinks.forEach((all, group) => {
      const slots = [...all.keys()].filter((slot) => placeOf.has(all[slot]));
      const links = Int32Array.from(slots, (slot) => placeOf.get(all[slot])!);
      if (slots.length === 0) return;
      if (!merged.has(links.join())) merged.set(links.join(), { links, members: [] });
      merged.get(links.join())!.members.push({ cuts: this.byGroup[group], slots });
    });
    return new RestrictedCuts([...merged.values()], columns, this.plan);
  }
}

export class RestrictedCuts {
  readonly groupLinks: Int32Array[];
  readonly start: Float64Array;

  constructor(
    private readonly groups: readonly { links: Int32Array; members: Member[] }[],
    private readonly columns: readonly number[],
    private readonly plan: Float64Array,
  ) {
    this.groupLinks = groups.map(({ links }) => links);
    this.start = Float64Array.from(columns, (j) => plan[j]);
  }

  /** For each group the optimality cut that is highest at y, and the feasibility cuts that y violates. */
  tightAt(y: Float64Array): MasterCut[] {
    return this.groups.flatMap(({ links, members }, group) => {
      const sum: MasterCut = { group, constant: 0, slopes: new Float64Array(links.length) };
      const found = [sum];
      const add = (target: MasterCut, { cut, value }: Valued, slots: number[]): void => {
        target.constant += value;
        slots.forEach((slot, k) => {
          target.slopes[k] += cut.slopes[slot];
          target.constant -= cut.slopes[slot] * this.start[links[k]];
        });
      };
      for (const { cuts, slots } of members) {
        let [highest, most]: [Valued | undefined, number] = [undefined, -Infinity];
        for (const valued of cuts) {
          const value = this.valueAt(valued, slots, links, y);
          if (!isFeasibilityCut(valued.cut)) {
            if (value > most) [highest, most] = [valued, value];
          } else if (value > Math.max(0, valued.value)) {
            found.push({ ...valued.cut, group, constant: 0, slopes: new Float64Array(links.length) });
            add(found.at(-1)!, valued, slots);
          }
        }
        if (highest) add(sum, highest, slots);
      }
      return found;
    });
  }

  /** Changes the plan. These restricted cuts are then out of date. */
  moveTo(y: Float64Array): void {
    for (const { links, members } of this.groups)
      for (const { cuts, slots } of members)
        for (const valued of cuts) valued.value = this.valueAt(valued, slots, links, y);
    this.columns.forEach((j, place) => (this.plan[j] = y[place]));
  }

  private valueAt({ cut, value }: Valued, slots: number[], links: Int32Array, y: Float64Array): number {
    let sum = value;
    for (let k = 0; k < slots.length; k++) sum += cut.slopes[slots[k]] * (y[links[k]] - this.start[links[k]]);
    return sum;
  }
}
