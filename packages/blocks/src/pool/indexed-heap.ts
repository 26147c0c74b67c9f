/** A binary heap, least key first, in which an item's key can be changed. */
export class IndexedHeap<T> {
  private readonly items: T[] = [];
  private readonly keys: number[] = [];
  private readonly positions = new Map<T, number>();

  get least(): T | undefined {
    return this.items[0];
  }

  get leastKey(): number {
    return this.keys[0] ?? Infinity;
  }

  /** The least item and some that are near it. */
  top(count: number): T[] {
    return this.items.slice(0, count);
  }

  set(item: T, key: number): void {
    this.place(item, key, this.positions.get(item) ?? this.items.length, this.items.length);
  }

  delete(item: T): void {
    const at = this.positions.get(item);
    if (at === undefined) return;
    this.positions.delete(item);
    const [last, key] = [this.items.pop()!, this.keys.pop()!];
    if (last !== item) this.place(last, key, at, this.items.length);
  }

  private place(item: T, key: number, from: number, size: number): void {
    const { items, keys } = this;
    let at = from;
    for (let parent = (at - 1) >> 1; at > 0 && keys[parent] > key; at = parent, parent = (at - 1) >> 1) {
      this.put(items[parent], keys[parent], at);
    }
    for (let child = 2 * at + 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      this.put(items[child], keys[child], at);
    }
    this.put(item, key, at);
  }

  private put(item: T, key: number, at: number): void {
    this.items[at] = item;
    this.keys[at] = key;
    this.positions.set(item, at);
  }
}
