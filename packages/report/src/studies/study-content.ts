import type { Study } from '@centrecut/analysis';
import { assumptionsSection } from '../assumptions/assumptions-section.ts';
import { syntheticCautions } from '../assumptions/setting.ts';
import type { Content } from '../content.ts';
import { counted, formatSeconds } from '../numbers.ts';
import { ENDINGS } from '../solve/headline.ts';
import { money } from '../units.ts';
import { compareFindings } from './compare.ts';
import type { Findings } from './difference.ts';
import { stabilityFindings } from './stability.ts';
import { evpiFindings, rhvssFindings, vssFindings } from './values.ts';

function findingsOf(study: Study): Findings {
  const ladder = money(study.currency);
  if (study.study === 'vss') return vssFindings(study, ladder);
  if (study.study === 'rhvss') return rhvssFindings(study, ladder);
  if (study.study === 'evpi') return evpiFindings(study, ladder);
  return study.study === 'stability' ? stabilityFindings(study, ladder) : compareFindings(study, ladder);
}

function verdictOf({ status }: Study, found: Findings['verdict']): Content['verdict'] {
  if (status === 'optimal') return found ?? { tone: 'good', text: 'Every solve reached its gap.' };
  if (status === 'infeasible' || status === 'unbounded') return { tone: 'bad', text: `${ENDINGS[status]}.` };
  return { tone: 'warning', text: `${ENDINGS[status]}: not every solve reached its gap.` };
}

export function studyContent(study: Study): Content {
  const { name, notes, solves, seconds, assumptions, currency } = study;
  const findings = findingsOf(study);
  return {
    ...findings,
    name,
    verdict: verdictOf(study, findings.verdict),
    cautions: [...notes, ...(assumptions ? syntheticCautions(assumptions) : [])],
    sections: [...findings.sections, ...(currency === undefined ? [] : [assumptionsSection(assumptions, currency)])],
    tiles: [...findings.tiles, { label: 'Time', value: formatSeconds(seconds), detail: counted(solves, 'solve') }],
  };
}
