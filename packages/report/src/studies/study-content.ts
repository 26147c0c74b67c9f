import type { Study } from '@centrecut/analysis';
import { assumptionsSection } from '../assumptions/assumptions-section.ts';
import { syntheticCautions } from '../assumptions/setting.ts';
import type { Content } from '../content.ts';
import { counted, formatSeconds } from '../numbers.ts';
import { ENDINGS } from '../solve/headline.ts';
import { money } from '../units.ts';
import { compareFindings } from './compare.ts';
import { TOO_WIDE, type Findings } from './difference.ts';
import { stabilityFindings } from './stability.ts';
import { evpiFindings, rhvssFindings, vssFindings } from './values.ts';

const QUESTIONS: Record<Study['study'], string> = {
  vss: 'What would it cost to plan as if every uncertain number were at its mean?',
  rhvss: 'What would it cost to plan for mean values, and to plan anew whenever something is learnt?',
  evpi: 'What would it save to know the future before deciding?',
  stability:
    'Would another sample of weather and load give another answer? Each test plans on a small sample of its own, and ' +
    'that plan is then costed on one large reference sample. “4 × 24 h” is 4 scenarios with seasons of 24 hours, ' +
    'and SD is the standard deviation over the tests.',
  compare:
    'Which uncertainty changes what is built? The deterministic plan is made for mean values, a stochastic plan for ' +
    'the whole tree, and a rolling-horizon plan for mean values again at each branching.',
};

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
  const verdict = verdictOf(study, findings.verdict);
  return {
    ...findings,
    name,
    description: QUESTIONS[study.study],
    verdict,
    cautions: [
      ...notes.filter((note) => !(note.startsWith(TOO_WIDE) && verdict.text.startsWith(TOO_WIDE))),
      ...(assumptions ? syntheticCautions(assumptions) : []),
    ],
    sections: [...findings.sections, ...(currency === undefined ? [] : [assumptionsSection(assumptions, currency)])],
    tiles: [...findings.tiles, { label: 'Time', value: formatSeconds(seconds), detail: counted(solves, 'solve') }],
  };
}
