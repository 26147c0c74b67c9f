/** The form in which headings, sheets and keys are compared: letter case, spaces, `_` and `-` do not count. */
export function nameKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\-\u200b\ufeff]+/g, '');
}

/** So that a long table of wrong names takes linear time. */
const maxCandidates = 300;

function firstOf(names: Iterable<string>): string[] {
  const first: string[] = [];
  for (const name of names) if (first.push(name) === maxCandidates) break;
  return first;
}

/** The name that `word` is probably a slip for. */
export function closestName(word: string, names: Iterable<string>): string | undefined {
  const key = nameKey(word).slice(0, 64);
  let best: string | undefined;
  let least = Math.max(1, Math.floor(key.length / 3)) + 1;
  let containing: string | undefined;
  for (const name of firstOf(names)) {
    const other = nameKey(name);
    if (Math.min(key.length, other.length) >= 4 && (other.includes(key) || key.includes(other))) containing ??= name;
    if (Math.abs(other.length - key.length) >= least) continue;
    const distance = editDistance(key, other, least);
    if (distance < least) [best, least] = [name, distance];
  }
  return best ?? containing;
}

/** The end of a message about an unknown name: the likely one, or else the choices. Starts with a space. */
export function didYouMean(word: string, names: Iterable<string>): string {
  const all = firstOf(names);
  const closest = closestName(word, all);
  if (closest !== undefined) return ` Did you mean ${JSON.stringify(closest)}?`;
  if (all.length === 0) return '';
  return ` Choose from: ${all.slice(0, 30).join(', ')}${all.length > 30 ? ', ...' : '.'}`;
}

/** Insertions, deletions, changes and swaps of neighbours, counted up to `limit`. */
function editDistance(a: string, b: string, limit: number): number {
  let before: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], before[j - 2] + 1);
    }
    if (Math.min(...row) >= limit) return limit;
    [before, last] = [last, row];
  }
  return last[b.length];
}
