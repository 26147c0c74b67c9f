import { quoted } from '@centrecut/tables';
import { type Lines } from '../text/lines.ts';
import type { Distribution } from './distributions.ts';
import { combine, type Mode, type Positions } from './positions.ts';
import { readProbability, rescaled } from './probabilities.ts';
import { type Stages, withPeriodJoined } from './time-file.ts';
import { isObjective, MAX_VALUES, type Changes, type ContinuousLaw, type DiscreteLaw } from './uncertainty.ts';

/** A variable or block as it is listed. */
interface Listing {
  subject: string;
  line: number;
  period?: string;
  outcomes: Changes[];
  probabilities: number[];
}

/** The INDEP and BLOCKS sections: laws that are independent of each other. */
export class LawsReader {
  private readonly listings = new Map<string, Listing>();
  private readonly continuous = new Map<number, ContinuousLaw>();
  private openOutcome?: Changes;

  constructor(
    private readonly lines: Lines,
    private readonly positions: Positions,
    private readonly stages: Stages,
  ) {}

  readDiscrete(mode: Mode): void {
    const { entry, period, last } = this.splitIndep('probability');
    const changes: Changes = new Map();
    this.positions.read(entry, mode, changes);
    const indices = [...changes.keys()];
    if (indices.length === 0) return;
    this.addOutcome(`variable ${indices.join()}`, this.positions.describe(indices[0]), period, last, changes);
  }

  readContinuous(mode: Mode, name: string, distribution: Distribution): void {
    const { lines, positions } = this;
    const { entry, period, last } = this.splitIndep('parameter');
    const written = positions.written(entry);
    if (written.length > 1) lines.fail('A continuous law can set one bound only: use LO or UP.');
    for (const [position, first] of written) {
      const second = lines.finite(last);
      if (!Number.isFinite(first) || !distribution.accepts(first, second)) {
        lines.fail(`${name} takes ${distribution.parameters}.`);
      }
      const value = (draw: number): number => combine(mode, positions.all[position], draw);
      const mean = value(distribution.mean(first, second));
      if (!Number.isFinite(mean)) lines.fail(`${mode} cannot be applied to the infinite number in the core.`);
      if (this.continuous.has(position)) {
        lines.warn('twice', `This is a second law for ${positions.describe(position)}: it replaces the first.`);
      }
      const sampler: ContinuousLaw['sampler'] = (random) => {
        const draw = distribution.sampler(random, first, second);
        return () => value(draw());
      };
      const stage = this.stageKnown([position], period, lines.line);
      this.continuous.set(position, { stage, position, name, mean, sampler });
    }
  }

  /** `BL block period probability` opens an outcome, and its entries follow. */
  readBlockLine(mode: Mode): void {
    const { lines } = this;
    if (lines.keyword === 'BL' && !this.positions.isColumnEntry(lines.fields)) {
      const fields = withPeriodJoined(lines.fields, 2, this.stages, 1);
      if (fields.length < 3 || fields.length > 4) lines.expected('BL block period probability');
      const period = fields.length === 4 ? fields[2] : undefined;
      this.openOutcome = new Map();
      this.addOutcome(`block ${fields[1]}`, `block ${quoted(fields[1])}`, period, fields.at(-1)!, this.openOutcome);
    } else {
      this.positions.read(lines.fields, mode, this.openOutcome ?? lines.expected('BL block period probability'));
    }
  }

  endSection(): void {
    this.openOutcome = undefined;
  }

  /** @param taken The positions that the scenarios set. */
  finish(taken: number[]): { discrete: DiscreteLaw[]; continuous: ContinuousLaw[] } {
    const owners = new Map(taken.map((position) => [position, 'the scenarios']));
    const claim = (position: number, subject: string, line?: number): void => {
      const owner = owners.get(position);
      if (owner) this.lines.fail(`Both ${owner} and ${subject} set ${this.positions.describe(position)}.`, line);
      owners.set(position, subject);
    };
    for (const { position, name } of this.continuous.values()) claim(position, `a ${name} law`);
    const discrete = [...this.listings.values()].map((listing) => {
      const law = this.lawOf(listing);
      const subject = listing.subject.startsWith('block') ? listing.subject : 'an INDEP variable';
      for (const position of law.positions) claim(position, subject, listing.line);
      return law;
    });
    return { discrete, continuous: [...this.continuous.values()] };
  }

  /** Splits `entry [period] number`, where the entry is `name row value` or a bound. */
  private splitIndep(lastField: string): { entry: string[]; period?: string; last: string } {
    const length = this.positions.entryLength(this.lines.fields);
    const fields = withPeriodJoined(this.lines.fields, length, this.stages, 1);
    if (fields.length <= length || fields.length > length + 2)
      this.lines.expected(`name row value period ${lastField}`);
    const period = fields.length === length + 2 ? fields[length] : undefined;
    return { entry: fields.slice(0, length), period, last: fields[fields.length - 1] };
  }

  private addOutcome(key: string, subject: string, period: string | undefined, word: string, changes: Changes): void {
    let listing = this.listings.get(key);
    if (!listing) {
      this.listings.set(key, (listing = { subject, line: this.lines.line, period, outcomes: [], probabilities: [] }));
    }
    listing.outcomes.push(changes);
    listing.probabilities.push(readProbability(this.lines, word));
  }

  private lawOf({ subject, line, period, outcomes, probabilities }: Listing): DiscreteLaw {
    const positions = [...new Set(outcomes.flatMap((changes) => [...changes.keys()]))];
    if (positions.length * outcomes.length > MAX_VALUES)
      this.lines.fail(`The outcomes of ${subject} are over the limit of ${MAX_VALUES} numbers: list fewer.`, line);
    // What an outcome leaves out, it has from the first one.
    const first = positions.map((position) => outcomes[0].get(position) ?? this.positions.all[position].coreValue);
    const possible = outcomes.filter((_, k) => probabilities[k] > 0);
    const values = possible.map((changes) => new Float64Array(positions.map((at, k) => changes.get(at) ?? first[k])));
    const varying = positions.filter((_, k) => values.some((outcome) => outcome[k] !== values[0][k]));
    return {
      stage: this.stageKnown(varying, period, line),
      positions,
      outcomes: values,
      probabilities: rescaled(this.lines, probabilities, subject, line).filter((probability) => probability > 0),
    };
  }

  /** The period that the file names, unless it is unknown, or the rows and columns touched need the values sooner. */
  private stageKnown(varying: number[], period: string | undefined, line: number): number {
    const named = this.stages.names.indexOf(period ?? '');
    let stage = named > 0 ? named : this.stages.names.length - 1;
    for (const index of varying) {
      const position = this.positions.all[index];
      if (isObjective(position) && named > 0) continue;
      if (position.stage === 0 && !isObjective(position)) {
        const what = this.positions.describe(index);
        this.lines.fail(`This makes ${what} random, but it belongs to the first period. Check the time file.`, line);
      }
      stage = Math.min(stage, Math.max(1, position.stage));
    }
    return stage;
  }
}
