import type { Figure } from '../chart.ts';
import { largest } from '../numbers.ts';
import { stackFigure, type Stacks } from '../stacks.ts';
import { ENERGY } from '../units.ts';
import { nodeWords } from '../words.ts';
import type { Plan } from './plan.ts';

/** MWh. */
export const EMPTY_STORES = 1e-3;

/** Where seasons stand for stretches of a year, the level of the stores that link them. */
export function storageYearFigures({
  summary: { storageYears = [], carriers },
  palette,
  technologyOf,
}: Plan): Figure[] {
  const used = storageYears.filter(({ levels }) => largest(levels) > EMPTY_STORES);
  const nodes = [...new Set(used.map(({ node }) => node))].reverse();
  const views = carriers.flatMap((carrier) =>
    nodes.flatMap((node): Stacks[] => {
      const stores = used.filter((store) => store.node === node && store.carrier === carrier);
      if (stores.length === 0) return [];
      const days = [...stores[0].levels.keys()];
      const columns = days.map((day) => new Map(stores.map((store) => [technologyOf(store), store.levels[day]])));
      return [
        { choice: [carrier, nodeWords(node)], categories: days.map((day) => String(day + 1)), labelEvery: 30, columns },
      ];
    }),
  );
  const note =
    'The stores that link the seasons, all regions together. Within each stretch of the year the line is drawn straight.';
  const style = { axis: 'Day of the year', quantity: 'Stored', ladder: ENERGY, palette, mark: 'area' as const };
  return stackFigure(
    { id: 'storage-year', title: 'Storage through the year', note },
    style,
    ['Carrier', 'Period'],
    views,
  );
}
