export function squaredDistance(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += (a[k] - b[k]) ** 2;
  return total;
}

/** Ward's method: joins the two clusters that add least to the variance, until `count` are left. It draws nothing at random. */
export function wardClusters(points: Float64Array[], count: number): number[][] {
  const clusters = new Map(points.map((_, k) => [k, [k]]));
  const costs = points.map((a, i) => Float64Array.from({ length: i }, (_, j) => squaredDistance(a, points[j])));
  const cost = (i: number, j: number): number => costs[Math.max(i, j)][Math.min(i, j)];
  while (clusters.size > count) {
    const alive = [...clusters.keys()];
    let [kept, gone] = alive;
    for (const i of alive) for (const j of alive) if (j < i && costs[i][j] < cost(kept, gone)) [kept, gone] = [j, i];
    const [a, b] = [clusters.get(kept) ?? [], clusters.get(gone) ?? []];
    clusters.delete(gone);
    for (const [other, { length }] of clusters) {
      if (other === kept) continue;
      // The formula of Lance and Williams.
      const joined =
        (a.length + length) * cost(kept, other) + (b.length + length) * cost(gone, other) - length * cost(kept, gone);
      costs[Math.max(kept, other)][Math.min(kept, other)] = joined / (a.length + b.length + length);
    }
    clusters.set(kept, [...a, ...b]);
  }
  return [...clusters.values()];
}
