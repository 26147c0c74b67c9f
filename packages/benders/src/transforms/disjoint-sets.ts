/** Union-find over the numbers from 0. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = Int32Array.from({ length: size }, (_, k) => k);
  }

  find(member: number): number {
    const { parents } = this;
    let k = member;
    while (parents[k] !== k) k = parents[k] = parents[parents[k]];
    return k;
  }

  join(a: number, b: number): void {
    this.parents[this.find(a)] = this.find(b);
  }
}
