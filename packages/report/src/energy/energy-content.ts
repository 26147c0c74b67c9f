import type { Summary } from '@centrecut/energy';
import type { Content } from '../content.ts';
import { carrierFigures } from './carrier.ts';
import { costFigures } from './costs.ts';
import { dispatchFigures } from './dispatch.ts';
import { emissionFigures } from './emissions.ts';
import { emissionTiles, firstDecisions, sheddingCautions } from './headline.ts';
import { mapOf } from './map.ts';
import { capitalised, planOf } from './plan.ts';
import { timelineFigures } from './timeline.ts';
import { treeFigures } from './tree.ts';

export async function energyContent(summary: Summary): Promise<Omit<Content, 'name' | 'kicker' | 'verdict'>> {
  const plan = planOf(summary);
  const map = await mapOf(plan);
  const [main, ...others] = summary.carriers.map((carrier, k) => ({
    title: capitalised(carrier),
    parts: carrierFigures(plan, carrier, k),
  }));
  return {
    description: summary.description,
    cautions: sheddingCautions(plan),
    tiles: emissionTiles(plan),
    land: map.land,
    sections: [
      { title: 'Decide now', parts: [firstDecisions(plan)] },
      main,
      { title: 'Scenarios', parts: treeFigures(plan) },
      { title: 'Map', parts: map.figures },
      { title: 'Retrofit and abandonment', parts: timelineFigures(plan) },
      ...others,
      { title: 'Dispatch', parts: dispatchFigures(plan) },
      { title: 'Emissions', parts: emissionFigures(plan) },
      { title: 'Costs', parts: costFigures(plan) },
    ],
  };
}
