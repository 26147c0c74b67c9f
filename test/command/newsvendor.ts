import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const COST = 1;
const PENALTY = 3;

export interface Newsvendor {
  products?: number;
  scenarios?: number;
  /** Lines for the core file's BOUNDS section. */
  bounds?: string[];
  /** Of the files, and so of the problem. */
  name?: string;
}

const demandOf = (product: number, scenario: number) => 10 + ((scenario * 37 + product * 11) % 89);
const range = (length: number) => Array.from({ length }, (_, k) => k);

/**
 * Writes an SMPS problem to `folder`: buy each product at 1 before its demand is known, and pay 3 for each unit short.
 * Returns its optimum without the bounds, found by trying every demand as the order.
 */
export function writeNewsvendor(folder: string, options: Newsvendor = {}): number {
  const { products = 2, scenarios = 4, bounds = [], name = 'news' } = options;
  const core = [
    'NAME NEWS',
    'ROWS',
    ' N COST',
    ' G FIRST',
    ...range(products).map((p) => ` G MEET${p}`),
    'COLUMNS',
    ...range(products).flatMap((p) => [` BUY${p} COST ${COST} FIRST 1`, ` BUY${p} MEET${p} 1`]),
    ...range(products).map((p) => ` SHORT${p} COST ${PENALTY} MEET${p} 1`),
    'RHS',
    'BOUNDS',
    ...bounds,
  ];
  const stoch = range(scenarios).flatMap((s) => [
    ` SC S${s} ROOT ${1 / scenarios} LATER`,
    ...range(products).map((p) => ` RHS MEET${p} ${demandOf(p, s)}`),
  ]);
  const write = (file: string, lines: string[]) => writeFileSync(join(folder, file), `${lines.join('\n')}\nENDATA\n`);
  mkdirSync(folder, { recursive: true });
  write(`${name}.cor`, core);
  write(`${name}.tim`, ['TIME NEWS', 'PERIODS', ' BUY0 FIRST NOW', ' SHORT0 MEET0 LATER']);
  write(`${name}.sto`, ['STOCH NEWS', 'SCENARIOS DISCRETE', ...stoch]);

  const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
  const bestCost = (demands: number[]) =>
    Math.min(...demands.map((x) => COST * x + (PENALTY * sum(demands.map((d) => Math.max(0, d - x)))) / scenarios));
  return sum(range(products).map((p) => bestCost(range(scenarios).map((s) => demandOf(p, s)))));
}
