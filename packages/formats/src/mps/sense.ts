import { quoted } from '@centrecut/tables';
import type { Lines } from '../text/lines.ts';

const SENSE = /^(?:(MAX)|MIN)(?:IMI[SZ]E)?$/i;
/** How writers that know no OBJSENSE say it, with the costs as they are: PuLP's `*SENSE:Maximize`, and its like. */
const STATED = /^\*\s*(?:OBJ(?:ECTIVE)?[ _]?)?(?:SENSE|DIRECTION)\s*[:= ]\s*(?:(MAX)|MIN)(?:IMI[SZ](?:E|ATION))?\s*$/i;
/** Other writers note a maximisation and negate the costs, so such a remark decides nothing. */
const MENTIONED = /\bmaximi[sz]|^\*\s*max\s*$|<meta origsense max>/i;

export function isSense(word: string): boolean {
  return SENSE.test(word);
}

/** Whether to maximise. MPS began with no way to say so, and writers have found several. */
export class SenseReader {
  private declared?: 1 | -1;
  private stated?: { sense: 1 | -1; line: number };
  private mentioned?: number;

  constructor(private readonly lines: Lines) {
    lines.onComment = (comment) => {
      const match = STATED.exec(comment);
      if (match) this.stated ??= { sense: match[1] ? -1 : 1, line: lines.line };
      else if (MENTIONED.test(comment)) this.mentioned ??= lines.line;
    };
  }

  /** The word that OBJSENSE gives. */
  read(word: string): void {
    const match = SENSE.exec(word) ?? this.lines.fail(`OBJSENSE must be MIN or MAX, not ${quoted(word)}.`);
    this.declared = match[1] ? -1 : 1;
  }

  finish(): 1 | -1 {
    const { lines, declared, stated, mentioned } = this;
    if (declared && stated && stated.sense !== declared) {
      lines.warn('sense', 'This comment and OBJSENSE disagree on whether to maximise: OBJSENSE counts.', stated.line);
    } else if (!declared && stated?.sense === -1) {
      lines.warn('sense', 'The objective is maximised, as this comment says. Some solvers ignore it.', stated.line);
    } else if (!declared && !stated && mentioned) {
      const fix = 'If its costs are not negated already, add the line "OBJSENSE MAX" before ROWS.';
      lines.warn('sense', `This comment speaks of maximising, but the objective is minimised. ${fix}`, mentioned);
    }
    return declared ?? stated?.sense ?? 1;
  }
}
