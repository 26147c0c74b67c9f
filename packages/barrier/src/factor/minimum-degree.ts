import { upTo } from '@centrecut/structure';

/** Lists of integers, one after another. */
export interface Lists {
  starts: Int32Array;
  indices: Int32Array;
}

/** Nodes by degree, in doubly linked lists. */
class Buckets {
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  readonly degrees: Int32Array;
  private least = 0;

  constructor(count: number) {
    this.heads = new Int32Array(count + 1).fill(-1);
    this.next = new Int32Array(count);
    this.previous = new Int32Array(count);
    this.degrees = new Int32Array(count);
  }

  add(node: number, degree: number): void {
    const head = this.heads[(this.degrees[node] = degree)];
    this.next[node] = head;
    this.previous[node] = -1;
    if (head >= 0) this.previous[head] = node;
    this.heads[degree] = node;
    this.least = Math.min(this.least, degree);
  }

  remove(node: number): void {
    const next = this.next[node];
    const previous = this.previous[node];
    if (next >= 0) this.previous[next] = previous;
    if (previous >= 0) this.next[previous] = next;
    else this.heads[this.degrees[node]] = next;
  }

  lowest(): number {
    while (this.heads[this.least] < 0) this.least++;
    return this.heads[this.least];
  }
}

/**
 * An order of elimination with little fill, for a graph that is given as cliques: approximate minimum degree, after
 * Amestoy, Davis and Duff (1996). Eliminating a node merges its cliques into one.
 */
export function minimumDegree(count: number, given: Lists): Int32Array {
  const cliques: number[][] = [];
  const cliquesOf = Array.from({ length: count }, (): number[] => []);
  for (let c = 0; c + 1 < given.starts.length; c++) {
    const members: number[] = [];
    for (let k = given.starts[c]; k < given.starts[c + 1]; k++) members.push(given.indices[k]);
    if (members.length < 2) continue;
    for (const node of members) cliquesOf[node].push(cliques.length);
    cliques.push(members);
  }
  /** By clique: its members' weight, 0 once it is merged; and that of those outside the newest clique. */
  const sizes = new Int32Array(cliques.length + count);
  const outside = new Int32Array(sizes.length);
  const seen = new Int32Array(sizes.length).fill(-1);
  cliques.forEach(({ length }, c) => (sizes[c] = length));
  /** Nodes with the same cliques go together: the first carries their number, and each names the next. */
  const weights = new Int32Array(count).fill(1);
  const twins = new Int32Array(count).fill(-1);
  const lastTwins = upTo(count);
  const marks = new Int32Array(count).fill(-1);
  const buckets = new Buckets(count);
  cliquesOf.forEach((own, node) =>
    buckets.add(
      node,
      Math.min(
        count,
        own.reduce((sum, c) => sum + sizes[c] - 1, 0),
      ),
    ),
  );

  const order = new Int32Array(count);
  const degrees = new Int32Array(count);
  const byHash = new Map<number, number>();
  let done = 0;
  const emit = (node: number): void => {
    for (let twin = node; twin >= 0; twin = twins[twin]) order[done++] = twin;
    weights[node] = 0;
  };
  while (done < count) {
    const pivot = buckets.lowest();
    const fresh = cliques.length;
    buckets.remove(pivot);
    emit(pivot);
    const members: number[] = [];
    for (const c of cliquesOf[pivot]) {
      for (const node of cliques[c]) {
        if (weights[node] === 0 || marks[node] === fresh) continue;
        marks[node] = fresh;
        members.push(node);
        buckets.remove(node);
      }
      sizes[c] = cliques[c].length = 0;
    }
    for (const node of members) {
      for (const c of cliquesOf[node]) {
        if (seen[c] !== fresh) outside[c] = sizes[c];
        seen[c] = fresh;
        outside[c] -= weights[node];
      }
    }
    byHash.clear();
    for (const node of members) {
      const own = cliquesOf[node];
      let kept = 0;
      let degree = 0;
      let hash = 0;
      for (const c of own) {
        if (outside[c] <= 0) continue;
        own[kept++] = c;
        degree += outside[c];
        hash = (Math.imul(hash, 31) + c) & 0x3fffffff;
      }
      own[kept] = fresh;
      own.length = kept + 1;
      degrees[node] = Math.min(degree, buckets.degrees[node]);
      const twin = byHash.get(hash);
      if (kept === 0) emit(node);
      else if (twin !== undefined && sameList(own, cliquesOf[twin])) {
        weights[twin] += weights[node];
        weights[node] = 0;
        twins[lastTwins[twin]] = node;
        lastTwins[twin] = lastTwins[node];
      } else byHash.set(hash, node);
    }
    const left = members.filter((node) => weights[node] > 0);
    cliques.push(left);
    for (const node of left) sizes[fresh] += weights[node];
    for (const node of left) buckets.add(node, Math.min(degrees[node] + sizes[fresh], count - done) - weights[node]);
  }
  return order;
}

function sameList(a: number[], b: number[]): boolean {
  return a.length === b.length && a.every((value, k) => value === b[k]);
}
