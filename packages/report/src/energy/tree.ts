import type { NodeSummary } from '@centrecut/energy';
import type { Figure, Series, TreeChart } from '../chart.ts';
import { figureOf } from '../content.ts';
import { sum } from '../numbers.ts';
import { BLUE, INK } from '../palette.ts';
import { scaleFor, scaleOfUnit, YEARLY_CO2 } from '../units.ts';
import { branchWords, capitalised, spokenApart } from '../words.ts';
import { sampleNote, spread, type Outlook } from './futures.ts';
import type { Plan } from './plan.ts';

const MOST_LEAVES = 1000;
/** For a parameter whose use tells no unit. */
const AS_IN_THE_CASE = ['as in the case', 'thousands', 'millions', 'billions'];

/** The indices of the parameters that differ between the branches of some year. */
function uncertainParameters(nodes: NodeSummary[]): number[] {
  const sample = new Map(nodes.map((node) => [node.year, node.parameters]));
  return nodes[0].parameters.flatMap((_, k) =>
    nodes.some(({ year, parameters }) => parameters[k].value !== sample.get(year)?.[k].value) ? [k] : [],
  );
}

function treeFigure({ summary, futures }: Plan, uncertain: number[]): Figure {
  const leaves = spread(futures.leaves, MOST_LEAVES);
  const kept = new Set(leaves.flatMap((leaf) => futures.pathTo(leaf)));
  const shown = futures.nodes.filter((node) => kept.has(node));
  const indexOf = new Map<string | null, number>(shown.map(({ name }, index) => [name, index]));
  const { unit, of } = scaleFor(
    YEARLY_CO2,
    summary.co2.map(({ emitted }) => emitted),
  );
  const emitted = new Map(summary.co2.map((row) => [row.node, of(row.emitted)]));
  const chart: TreeChart = {
    kind: 'tree',
    facts: [...spokenApart(uncertain.map((k) => shown[0].parameters[k].name)), `CO₂ emitted (${unit})`],
    nodes: shown.map(({ name, branch, parent, year, probability, parameters }) => {
      const values = [...uncertain.map((k) => parameters[k].value), emitted.get(name) ?? null];
      return { name, branch: branchWords(branch), parent: indexOf.get(parent) ?? -1, year, probability, values };
    }),
  };
  const note = `A decision knows only the path to its node. Likelier nodes are larger.${sampleNote(leaves.length, futures.leaves.length)}`;
  return figureOf({ id: 'tree', title: 'The long-term tree', note, half: leaves.length <= 16 }, chart);
}

function parameterFigure({ summary: { periods, currency, assumptions }, futures }: Plan, uncertain: number[]): Figure {
  const units = new Map(assumptions?.parameterUnits);
  const names = spokenApart(uncertain.map((k) => futures.nodes[0].parameters[k].name));
  const views = uncertain.map((k, place) => {
    const values = futures.nodes.map(({ parameters }) => parameters[k].value);
    const own = units.get(futures.nodes[0].parameters[k].name);
    const { unit, of } = own ? scaleOfUnit(own, currency, values) : scaleFor(AS_IN_THE_CASE, values, 20);
    const line = ({ label, weights }: Outlook, mark: Series['mark'], colour: string): Series => {
      const inYear = (year: number): number =>
        sum(weights.map(({ node, weight }) => (node.year === year ? weight * node.parameters[k].value : 0)));
      return { name: label, colour, mark, values: periods.map((year) => of(inYear(year))) };
    };
    const series = [
      ...futures.scenarios.map((one) => line(one, 'strand', BLUE)),
      line(futures.expected, 'dashed', INK),
    ];
    const name = names[place];
    const measure = { quantity: capitalised(name), unit };
    return {
      choice: [name],
      chart: { kind: 'series' as const, axis: 'Year', categories: periods.map(String), ...measure, series },
    };
  });
  const note = `One line for each scenario.${sampleNote(futures.scenarios.length, futures.leaves.length)}`;
  return { id: 'parameters', title: 'What is uncertain', note, half: true, selectors: ['Parameter'], views };
}

export function treeFigures(plan: Plan): Figure[] {
  if (!plan.futures.branches) return [];
  const uncertain = uncertainParameters(plan.futures.nodes);
  return [treeFigure(plan, uncertain), ...(uncertain.length > 0 ? [parameterFigure(plan, uncertain)] : [])];
}
