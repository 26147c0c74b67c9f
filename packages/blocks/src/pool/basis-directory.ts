import { NO_BASIS } from '../bases.ts';
import { COLD } from '../warm-starts.ts';
import type { Host } from './host.ts';
import type { BlockBasis } from './messages.ts';

/** A host answers from its main thread, at once. One that takes this long is taken to be frozen. */
const FETCH_MS = 5000;

function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}

/** Knows which hosts have each block's last basis, for one job, and passes a basis on to a host that needs it. */
export class BasisDirectory {
  /** By block: the host that found it. */
  private readonly finders: (Host | undefined)[];
  /** By block: the hosts that have been sent it, or are about to be. */
  private readonly copies = new Map<number, Set<Host>>();
  /** By block: whom it has been asked of in this round, and who waits for it. */
  private readonly fetching = new Map<number, { from: Host; to: Host[] }>();
  private readonly timers = new Set<NodeJS.Timeout>();

  /** @param beginRound Tells a host of the open round, so that it knows which of its bases count. */
  constructor(
    private readonly job: number,
    blocks: number,
    private readonly beginRound: (host: Host) => void,
  ) {
    this.finders = Array.from({ length: blocks }, () => undefined);
  }

  /** Asks for the bases that a host lacks, and returns the blocks whose bases it is to wait for. */
  supply(host: Host, sources: Int32Array): Int32Array {
    const awaited: number[] = [];
    const asks = new Map<Host, number[]>();
    for (const block of sources) {
      if (block === COLD || this.finders[block] === host || this.copies.get(block)?.has(host)) continue;
      const from = this.fetching.get(block)?.from ?? this.holderOf(block);
      if (!from) continue;
      if (!this.fetching.get(block)?.to.push(host)) {
        this.fetching.set(block, { from, to: [host] });
        append(asks, from, block);
      }
      this.copies.set(block, (this.copies.get(block) ?? new Set()).add(host));
      awaited.push(block);
    }
    for (const [from, blocks] of asks) this.fetch(from, blocks);
    return Int32Array.from(awaited);
  }

  receive(from: Host, bases: BlockBasis[]): void {
    const parcels = new Map<Host, BlockBasis[]>();
    for (const basis of bases) {
      const fetch = this.fetching.get(basis.block);
      if (fetch?.from !== from) continue;
      this.fetching.delete(basis.block);
      for (const host of fetch.to) append(parcels, host, basis);
    }
    for (const [host, parcel] of parcels) host.send({ kind: 'bases', job: this.job, bases: parcel });
  }

  /** Those who wait for this host's bases are to go on without them. */
  giveUp(host: Host): void {
    host.silent = true;
    const lost = Array.from(this.fetching.keys(), (block) => ({ block, basis: NO_BASIS }));
    this.receive(host, lost);
  }

  /** @param found The blocks to which the round gave a new basis, and where. */
  endRound(found: Iterable<[Host, number[]]>): void {
    for (const timer of this.timers) clearTimeout(timer);
    this.timers.clear();
    for (const [block, { to }] of this.fetching) for (const host of to) this.copies.get(block)!.delete(host);
    this.fetching.clear();
    for (const [host, blocks] of found) {
      for (const block of blocks) {
        this.finders[block] = host;
        this.copies.delete(block);
      }
    }
  }

  private holderOf(block: number): Host | undefined {
    return [this.finders[block], ...(this.copies.get(block) ?? [])].find((host) => host && !host.silent);
  }

  private fetch(from: Host, blocks: number[]): void {
    this.beginRound(from);
    from.send({ kind: 'fetch', job: this.job, blocks: Int32Array.from(blocks) });
    const check = (): void => {
      if (blocks.some((block) => this.fetching.get(block)?.from === from)) this.giveUp(from);
    };
    this.timers.add(setTimeout(check, FETCH_MS).unref());
  }
}
