import { RunError, type Program } from '@centrecut/program';

/** The bytes of a blob in these ranges, each a start and an end, one after another. */
export type ReadRanges = (ranges: number[]) => Promise<Buffer>;

const KINDS = { f64: Float64Array, i32: Int32Array, u8: Uint8Array };
const PREFIX_BYTES = 12;
/** A small array brings this much of what follows it, as tiny blocks would otherwise cost a call for each batch. */
const READ_AHEAD_BYTES = 65_536;

/** One of the program's arrays: where it lies in the blob, and its place in memory. */
interface Part {
  index: number;
  start: number;
  memory: Uint8Array;
  /** Unset until it is asked for, and true once it is there. */
  arrival?: Promise<void> | true;
}

/**
 * A packed program, of which only the arrays that some block needs are fetched. All have their place from the start,
 * in memory that the threads share, and the system gives no page of it until something is written there.
 */
export class PartialProgram {
  readonly program: Program;
  private readonly parts: Part[] = [];
  private readonly partOf = new Map<unknown, Part>();
  private readonly complete = new Set<number>();

  private constructor(
    header: Buffer,
    private readonly read: ReadRanges,
  ) {
    const split = header.indexOf('\n');
    const list = JSON.parse(header.toString('utf8', 0, split)) as [keyof typeof KINDS, number][];
    const sizes = list.map(([kind, length]) => length * KINDS[kind].BYTES_PER_ELEMENT);
    const aligned = (size: number): number => 8 * Math.ceil(size / 8);
    const shared = new SharedArrayBuffer(sizes.reduce((sum, size) => sum + aligned(size), 0)) as unknown as ArrayBuffer;
    let [start, place] = [PREFIX_BYTES + header.length, 0];
    const arrays = list.map(([kind, length], index) => {
      const array = new KINDS[kind](shared, place, length);
      this.parts.push({ index, start, memory: new Uint8Array(shared, place, sizes[index]) });
      this.partOf.set(array, this.parts[index]);
      start += sizes[index];
      place += aligned(sizes[index]);
      return array;
    });
    this.program = JSON.parse(header.toString('utf8', split + 1), (_, item: { $?: number | string } | null) => {
      if (item?.$ === undefined) return item;
      return typeof item.$ === 'number' ? arrays[item.$] : Number(item.$);
    }) as Program;
  }

  static async open(read: ReadRanges): Promise<PartialProgram> {
    const length = (await read([0, PREFIX_BYTES])).readUInt32LE(PREFIX_BYTES - 4);
    return new PartialProgram(await read([PREFIX_BYTES, PREFIX_BYTES + length]), read);
  }

  /** Fetches what these blocks need. Undefined where it is all there. */
  provide(blocks: Int32Array): Promise<unknown> | undefined {
    const wanted = blocks.filter((block) => !this.complete.has(block));
    if (wanted.length === 0) return undefined;
    const { blocks: all, templates, hints } = this.program;
    const needed = new Set<Part>();
    const used = new Set(Array.from(wanted, (block) => templates[all[block].template]));
    this.collect([...used, ...Array.from(wanted, (block) => [all[block], hints?.bases?.[block]])], needed);
    this.fetch([...needed].filter(({ arrival }) => !arrival).sort((a, b) => a.index - b.index));
    const pending = new Set([...needed].flatMap(({ arrival }) => (arrival instanceof Promise ? [arrival] : [])));
    if (pending.size > 0) return Promise.all(pending);
    for (const block of wanted) this.complete.add(block);
    return undefined;
  }

  private collect(value: unknown, needed: Set<Part>): void {
    const part = this.partOf.get(value);
    if (part) needed.add(part);
    else if (typeof value === 'object' && value) for (const item of Object.values(value)) this.collect(item, needed);
  }

  private fetch(missing: Part[]): void {
    const taken: Part[] = [];
    const ranges: number[] = [];
    const endOf = ({ start, memory }: Part): number => start + memory.length;
    for (const first of missing) {
      if (first.index <= (taken.at(-1)?.index ?? -1)) continue;
      const reach = Math.max(first.start + READ_AHEAD_BYTES, endOf(first));
      for (let part = first; part && !part.arrival && endOf(part) <= reach; part = this.parts[part.index + 1]) {
        if (ranges.at(-1) === part.start) ranges[ranges.length - 1] = endOf(part);
        else ranges.push(part.start, endOf(part));
        taken.push(part);
      }
    }
    if (taken.length === 0) return;
    const size = taken.reduce((sum, { memory }) => sum + memory.length, 0);
    const arrival = this.read(ranges).then((bytes) => {
      if (bytes.length !== size) throw new RunError("The coordinator's copy of the program is cut short.");
      let at = 0;
      for (const part of taken) {
        part.memory.set(bytes.subarray(at, (at += part.memory.length)));
        part.arrival = true;
      }
    });
    // Another batch may ask again.
    arrival.catch(() => taken.forEach((part) => (part.arrival = undefined)));
    for (const part of taken) part.arrival = arrival;
  }
}
