import { fieldValues, type PatchField, type Problem, type Program, type Template } from '@centrecut/program';

/** Solvers tell numbers apart to about seven digits. */
const WIDEST_RATIO = 1e7;
const LARGE_COST = 1e6;
/** From here on, a bound most likely stands for "none". */
const FAR_BOUND = 1e9;
/** Other solvers drop smaller entries. */
const TINY_ENTRY = 1e-9;
const LARGE_ENTRY = 1e7;

/** Some of the program's numbers, and how to name the k-th. */
interface Numbers {
  values: Float64Array;
  name: (k: number) => string;
}

function namer(part: Template, field: PatchField, linkName: (slot: number) => string, where: string): Numbers['name'] {
  const column = (j: number): string => (part.colNames ? `"${part.colNames[j]}"` : `variable ${j + 1}${where}`);
  const row = (i: number): string => (part.rowNames ? `row "${part.rowNames[i]}"` : `row ${i + 1}${where}`);
  if (field === 'cost') return (j) => `The cost of ${column(j)}`;
  if (field === 'colLower' || field === 'colUpper') return (j) => `A bound of ${column(j)}`;
  if (field === 'rowLower' || field === 'rowUpper') return (i) => `The right-hand side of ${row(i)}`;
  const { starts, indices } = part[field];
  const variable = field === 'coupling' ? linkName : column;
  return (k) => `The coefficient of ${variable(indices[k])} in ${row(starts.findLastIndex((start) => start <= k))}`;
}

/** Each template is visited once, and each block for its patches alone. */
function* numbersIn({ master, templates, blocks }: Program, fields: PatchField[]): Generator<Numbers> {
  for (const field of fields) {
    if (field !== 'coupling') {
      const part = { ...master, coupling: master.matrix, outputs: master.matrix, outputNames: [] };
      yield { values: fieldValues(part, field), name: namer(part, field, String, '') };
    }
    const seen = new Set<number>();
    for (const { name: block, template, links, patches } of blocks) {
      const part = templates[template];
      const name = namer(part, field, (slot) => `"${master.colNames[links[slot]]}"`, ` of block "${block}"`);
      if (!seen.has(template)) yield { values: fieldValues(part, field), name };
      seen.add(template);
      const patch = patches[field];
      if (patch) yield { values: patch.values, name: (k) => name(patch.at?.[k] ?? k) };
    }
  }
}

interface Extreme {
  size: number;
  describe: () => string;
}

/** Over the magnitudes that are neither zero nor infinite. The median is a power of ten. */
function spreadOf(program: Program, fields: PatchField[]): { least: Extreme; most: Extreme; median: number } {
  let least: Extreme = { size: Infinity, describe: String };
  let most: Extreme = { size: 0, describe: String };
  const extreme = ({ values, name }: Numbers, k: number): Extreme => ({
    size: Math.abs(values[k]),
    describe: () => `${name(k)} is ${Number(values[k].toPrecision(3)).toExponential()}`,
  });
  const LEAST_POWER = -324;
  const byPower = new Float64Array(-2 * LEAST_POWER);
  for (const numbers of numbersIn(program, fields)) {
    for (let k = 0; k < numbers.values.length; k++) {
      const size = Math.abs(numbers.values[k]);
      if (size === 0 || size === Infinity) continue;
      if (size < least.size) least = extreme(numbers, k);
      if (size > most.size) most = extreme(numbers, k);
      byPower[Math.round(Math.log10(size)) - LEAST_POWER]++;
    }
  }
  let remaining = byPower.reduce((sum, count) => sum + count) / 2;
  return { least, most, median: 10 ** (byPower.findIndex((count) => (remaining -= count) <= 0) + LEAST_POWER) };
}

/** Names the numbers that are so far from a program's others that they are hard on a solver. */
export function rangeWarnings(program: Program): Problem[] {
  const costs = spreadOf(program, ['cost']);
  const bounds = spreadOf(program, ['colLower', 'colUpper', 'rowLower', 'rowUpper']);
  const entries = spreadOf(program, ['matrix', 'coupling']);
  const standsOut = ({ most, median }: typeof costs, from: number): boolean =>
    most.size >= Math.max(from, WIDEST_RATIO * median);
  const typical = ({ median }: typeof costs): string => `where most are near ${Number(median.toPrecision(1))}`;
  const findings: [boolean, Extreme, string][] = [
    [standsOut(costs, LARGE_COST), costs.most, `, ${typical(costs)}. If it is a penalty, give the least that deters.`],
    [
      standsOut(bounds, FAR_BOUND) || bounds.most.size >= FAR_BOUND * 1e3,
      bounds.most,
      '. If it stands for "no limit", leave it out; otherwise use a larger unit.',
    ],
    [
      entries.most.size >= LARGE_ENTRY,
      entries.most,
      '. If it is a big-M, give the least that is safe; otherwise change units.',
    ],
    [entries.least.size <= TINY_ENTRY, entries.least, '. If it is noise, make it 0; otherwise change units.'],
  ];
  return findings
    .filter(([isFound]) => isFound)
    .map(([, { describe }, advice]) => ({
      message: `${describe()}${advice} Such a number can slow or stall the solve.`,
    }));
}
