import type { Summary } from '@centrecut/energy';
import { assumptionsSection } from '../assumptions/assumptions-section.ts';
import { syntheticCautions } from '../assumptions/setting.ts';
import type { Content } from '../content.ts';
import { capitalised } from '../words.ts';
import { carrierFigures } from './carrier.ts';
import { costFigures } from './costs.ts';
import { dispatchFigures } from './dispatch.ts';
import { emissionFigures } from './emissions.ts';
import { firstDecisions } from './first-decisions.ts';
import { emissionTiles, sheddingCautions } from './headline.ts';
import { mapOf } from './map.ts';
import { keyFigureParts, keyTiles } from './key-figures.ts';
import { planOf } from './plan.ts';
import { revenueParts } from './revenues.ts';
import { storageYearFigures } from './storage-year.ts';
import { shortfallCautions } from './targets.ts';
import { timelineFigures } from './timeline.ts';
import { treeFigures } from './tree.ts';

/** For a summary without assumptions, which only 0.1.0 wrote or queued. */
function oldPriceCautions({ dispatch, co2 }: Summary): string[] {
  if (!dispatch.some(({ prices }) => prices.length > 0) && !co2.some(({ shadowPrice }) => shadowPrice)) return [];
  return [
    'Centrecut 0.1.0 began this run, and its hourly and CO₂ shadow prices could be off. Solve again before quoting them.',
  ];
}

/** `firm`: the plan is proven close enough to the optimum to act on. */
export async function energyContent(
  summary: Summary,
  firm = true,
): Promise<Omit<Content, 'name' | 'kicker' | 'verdict'>> {
  const plan = planOf(summary);
  const map = await mapOf(plan);
  const [main, ...others] = summary.carriers.map((carrier, k) => ({
    title: capitalised(carrier),
    parts: carrierFigures(plan, carrier, k),
  }));
  return {
    description: summary.description,
    cautions: [
      ...sheddingCautions(plan),
      ...shortfallCautions(plan),
      ...(summary.assumptions ? syntheticCautions(summary.assumptions) : oldPriceCautions(summary)),
    ],
    tiles: [...keyTiles(plan), ...emissionTiles(plan)],
    land: map.land,
    sections: [
      { title: firm ? 'Decide now' : 'Best plan so far', parts: [firstDecisions(plan, firm)] },
      { title: 'Key figures', parts: keyFigureParts(plan) },
      main,
      { title: 'Scenarios', parts: treeFigures(plan) },
      { title: 'Map', parts: map.figures },
      { title: 'Retrofit and abandonment', parts: timelineFigures(plan) },
      ...others,
      { title: 'Dispatch', parts: [...dispatchFigures(plan), ...storageYearFigures(plan)] },
      { title: 'Emissions', parts: emissionFigures(plan) },
      { title: 'Costs', parts: costFigures(plan) },
      { title: 'Prices and revenues', parts: revenueParts(plan, firm) },
      assumptionsSection(summary.assumptions, summary.currency),
    ],
  };
}
