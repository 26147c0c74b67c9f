import { quoted } from '@centrecut/tables';
import { INFINITE } from '../text/lines.ts';
import type { MasterBuilder } from './master-builder.ts';
import type { Scanner } from './scanner.ts';
import { headerAt } from './sections.ts';

type Relation = '<=' | '>=' | '=';
const REVERSED = { '<=': '>=', '>=': '<=', '=': '=' } as const;

/** The limits that one row or one bound gives. */
interface Limits {
  lower?: number;
  upper?: number;
}

/** Reads the objective, one row or one bound, from the scanner's token on. */
export class Statements {
  /** Of the last sum: how many variables it had, and its constant. */
  private variables = 0;
  private constant = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly builder: MasterBuilder,
  ) {}

  /** Returns the constant. */
  readObjective(sense: 1 | -1): number {
    if (this.scanner.is('label')) this.scanner.next();
    this.readSum();
    this.builder.endObjective(sense);
    return this.finiteConstant();
  }

  /** `name: sum <= limit`, `name: limit <= sum` or `name: limit <= sum <= limit`. */
  readRow(): void {
    const { scanner, builder } = this;
    const { line } = scanner;
    const hasName = scanner.is('label');
    // HiGHS matches a solution file to its model by name, and this is what it calls a row that has none.
    const name = hasName ? scanner.word : `HiGHS_R${builder.rowNames.length}`;
    if (hasName) scanner.next();
    const limits: Limits = {};
    const hasTerms = this.readSum();
    const [relation, left] = [this.readRelation(), this.constant];
    if (this.variables > 0 || !hasTerms) this.limit(limits, relation, this.readLimit());
    else this.readAfterConstant(limits, relation, left);
    const constant = this.finiteConstant();
    const [lower, upper] = [(limits.lower ?? -Infinity) - constant, (limits.upper ?? Infinity) - constant];
    if (lower === Infinity || upper === -Infinity) {
      scanner.fail(`No values can meet the infinite right-hand side of row ${quoted(name)}.`, line);
    }
    // Without this, the z of "x >= 2 z" would open the next row.
    if (!scanner.opensLine && !scanner.is('label') && !scanner.is('end')) {
      this.unexpected('the end of the row, with one number on its right-hand side');
    }
    builder.endRow(name, lower, upper);
  }

  /** `x <= 4`, `1 <= x`, `1 <= x <= 4`, `x = 2` or `x free`. */
  readBound(): Limits & { column: number } {
    const { scanner, builder } = this;
    const { line } = scanner;
    const limits: Limits = {};
    const opensWithLimit = !scanner.is('name') || this.isInfinity();
    if (opensWithLimit) {
      const value = this.readLimit();
      this.limit(limits, REVERSED[this.readRelation()], value);
    }
    if (!scanner.is('name')) this.unexpected('the name of a variable');
    const column = builder.column(scanner.word);
    scanner.next();
    if (!opensWithLimit && scanner.is('name') && scanner.word.toLowerCase() === 'free') {
      scanner.next();
      return { column, lower: -Infinity, upper: Infinity };
    }
    if (!opensWithLimit || this.isRelation()) this.limit(limits, this.readRelation(), this.readLimit());
    if (limits.lower === Infinity || limits.upper === -Infinity) {
      scanner.fail('No value can meet this infinite bound: check its sign.', line);
    }
    return { column, lower: limits.lower, upper: limits.upper };
  }

  unexpected(wanted: string): never {
    const { scanner } = this;
    const { here } = scanner;
    if (scanner.is('end')) scanner.fail('The file ends in the middle of the model, so it may be cut short.');
    if (here.startsWith('"->')) scanner.fail('Indicator constraints are not supported.');
    if (/^"[[^]/.test(here)) scanner.fail('Quadratic terms are not supported: the model must be linear.');
    if (here.startsWith('"*')) {
      scanner.fail('Write a term as "3 x", with no *. Quadratic terms are not supported: the model must be linear.');
    }
    return scanner.fail(`Expected ${wanted}, but found ${here}.`);
  }

  /** The row began with a number alone: either a limit before its sum, or all of its left-hand side. */
  private readAfterConstant(limits: Limits, relation: Relation, left: number): void {
    if (!this.readSum(true)) this.unexpected('a number or a variable');
    if (this.variables === 0) {
      this.limit(limits, relation, this.constant);
      this.constant = left;
      return;
    }
    this.limit(limits, REVERSED[relation], left);
    if (this.isRelation()) this.limit(limits, this.readRelation(), this.readLimit());
  }

  private limit(limits: Limits, relation: Relation, written: number): void {
    const value = Math.abs(written) < INFINITE ? written + 0 : written * Infinity;
    if ((relation !== '<=' && limits.lower !== undefined) || (relation !== '>=' && limits.upper !== undefined)) {
      this.scanner.fail('Two limits must point the same way, as in "1 <= x <= 4".');
    }
    if (relation !== '<=') limits.lower = value;
    if (relation !== '>=') limits.upper = value;
  }

  /** Says whether there was any term. @param mayEndRow A number that ends its line then ends the sum too. */
  private readSum(mayEndRow = false): boolean {
    const { scanner, builder } = this;
    this.variables = this.constant = 0;
    for (let terms = 0; ; terms++) {
      const isSigned = scanner.is('+') || scanner.is('-');
      if (!isSigned && (terms > 0 || !(scanner.is('number') || this.isVariable()))) return terms > 0;
      let value = this.readSigns();
      const isInfinity = this.isInfinity();
      const hasNumber = isInfinity || scanner.is('number');
      if (hasNumber) {
        value *= isInfinity ? Infinity : scanner.value;
        scanner.next();
      }
      const endsRow = mayEndRow && hasNumber && terms === 0 && scanner.opensLine;
      if (!endsRow && this.isVariable()) {
        builder.addTerm(this.column(), value);
        this.variables++;
        scanner.next();
      } else if (hasNumber) this.constant += value;
      else this.unexpected('a number or a variable');
      if (endsRow) return true;
    }
  }

  private column(): number {
    const { scanner } = this;
    if (scanner.word.length === 3 && scanner.word.toLowerCase() === 'nan') {
      scanner.fail('A coefficient is not a number (NaN): look for a gap in the data behind this row.');
    }
    return this.builder.column(scanner.word);
  }

  private readSigns(): number {
    const { scanner } = this;
    let sign = 1;
    for (; scanner.is('+') || scanner.is('-'); scanner.next()) if (scanner.is('-')) sign = -sign;
    return sign;
  }

  private readLimit(): number {
    const { scanner } = this;
    const sign = this.readSigns();
    const value = scanner.is('number') ? scanner.value : this.isInfinity() ? Infinity : this.unexpected('a number');
    scanner.next();
    return sign * value;
  }

  private readRelation(): Relation {
    if (!this.isRelation()) this.unexpected('+, -, <=, >= or =');
    const relation = this.scanner.kind as Relation;
    this.scanner.next();
    return relation;
  }

  private finiteConstant(): number {
    if (!(Math.abs(this.constant) < INFINITE)) this.scanner.fail('The constant in the sum before this must be finite.');
    return this.constant;
  }

  private isRelation(): boolean {
    return this.scanner.is('<=') || this.scanner.is('>=') || this.scanner.is('=');
  }

  private isVariable(): boolean {
    return this.scanner.is('name') && !headerAt(this.scanner, this.builder.isColumn);
  }

  private isInfinity(): boolean {
    const { word } = this.scanner;
    return this.scanner.is('name') && (word.length === 3 || word.length === 8) && /^inf(inity)?$/i.test(word);
  }
}
