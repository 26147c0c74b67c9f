import type { Summary } from '@centrecut/energy';
import type { Iteration, Result } from '@centrecut/program';
import type { Content } from '../content.ts';
import { energyContent } from '../energy/energy-content.ts';
import { basisOf } from '../energy/plan.ts';
import { money } from '../units.ts';
import { isFirm, objectiveTiles, timeTile, verdictOf } from './headline.ts';
import { convergenceFigures, timeFigures } from './progress.ts';
import { variableParts } from './variables.ts';

export interface SolveSubject {
  name: string;
  result: Result;
  history: Iteration[];
  /** For an energy case that has a plan. */
  summary?: Summary;
  /** What is legal in the input, but probably wrong. */
  warnings?: string[];
}

const MOST_WARNINGS = 5;

function warningCautions(warnings: string[]): string[] {
  if (warnings.length === 0) return [];
  const more =
    warnings.length > MOST_WARNINGS
      ? [`And ${warnings.length - MOST_WARNINGS} more: "centrecut check" lists them all.`]
      : [];
  return [['The input has warnings:', ...warnings.slice(0, MOST_WARNINGS), ...more].join('\n')];
}

export async function solveContent({ name, result, history, summary, warnings = [] }: SolveSubject): Promise<Content> {
  const ladder = money(summary?.currency);
  const firm = isFirm(result);
  const plan = summary
    ? await energyContent(summary, firm)
    : { cautions: [], tiles: [], sections: [{ title: 'The plan', parts: variableParts(result, firm) }] };
  return {
    ...plan,
    name,
    kicker: summary ? (firm ? 'Investment plan' : 'Provisional plan') : 'Result of a solve',
    verdict: verdictOf(result),
    cautions: [...plan.cautions, ...warningCautions(warnings)],
    tiles: [...objectiveTiles(result, ladder, summary && basisOf(summary)), ...plan.tiles, timeTile(result)],
    sections: [
      ...plan.sections,
      { title: 'The solve', parts: [...convergenceFigures(history, ladder), ...timeFigures(result, history)] },
    ],
  };
}
