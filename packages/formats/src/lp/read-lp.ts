import type { Master, Problem } from '@centrecut/program';
import { quoted } from '@centrecut/tables';
import { headOf, isFile } from '../text/files.ts';
import { LP_COMMENT, textPieces } from '../text/text-pieces.ts';
import { MasterBuilder } from './master-builder.ts';
import { Scanner } from './scanner.ts';
import { headerAt, UNSUPPORTED, type Section } from './sections.ts';
import { Statements } from './statements.ts';

const SENSE = /^(?:(max)|min)(?:imi[sz]e|imum)?$/i;
const GLPK_CONSTANT = /^\\\* constant term = (\S+) \*\\/;

/** One file that holds an undecomposed program. */
export interface LpModel {
  /** As a minimisation. */
  master: Master;
  /** -1 to maximise. */
  sense: 1 | -1;
  warnings: Problem[];
}

class LpReader {
  private readonly scanner: Scanner;
  private readonly builder = new MasterBuilder((message) => this.scanner.fail(message));
  private readonly statements: Statements;
  private readonly warnings: Problem[] = [];
  private readonly binaries: number[] = [];
  /** The line of each negative upper bound that came without a lower one. */
  private readonly negativeUppers = new Map<number, number>();
  private glpkConstant?: Problem;

  constructor(pieces: Iterator<string>, file: string) {
    this.scanner = new Scanner(pieces, file, (comment) => this.readComment(comment));
    this.statements = new Statements(this.scanner, this.builder);
  }

  read(): LpModel {
    const { scanner } = this;
    const sense = this.readSense();
    const offset = sense * this.statements.readObjective(sense);
    let section = this.readHeader() ?? this.statements.unexpected('+, - or "Subject To"');
    while (section !== 'end') {
      if (scanner.is('end')) {
        scanner.fail('The file ends without "End", so it may be cut short. If it is complete, add that line.');
      }
      section = this.readHeader() ?? this.readStatement(section);
    }
    if (!scanner.is('end')) scanner.fail(`${scanner.here} follows "End": move it before that line, or remove it.`);
    this.finishBounds();
    if (this.glpkConstant) this.warnings.push(this.glpkConstant);
    return { master: this.builder.finish(offset), sense, warnings: this.warnings };
  }

  private readSense(): 1 | -1 {
    const { scanner } = this;
    scanner.next();
    const match = scanner.is('name') || scanner.is('label') ? SENSE.exec(scanner.word) : null;
    if (!match) scanner.fail(`A CPLEX LP file begins with "Minimize" or "Maximize", but here is ${scanner.here}.`);
    if (/^multi-objectives/i.test(scanner.rest)) scanner.fail('Several objectives are not supported: keep one.');
    if (scanner.is('label') && scanner.rest.includes(';')) {
      scanner.fail('This is the LP format of lp_solve. Write the model as CPLEX LP or as MPS.');
    }
    scanner.next();
    return match?.[1] ? -1 : 1;
  }

  private readHeader(): Section | undefined {
    const { scanner } = this;
    const header = headerAt(scanner, this.builder.isColumn);
    if (!header) return undefined;
    for (let token = 0; token < header.tokens; token++) scanner.next();
    return header.section;
  }

  private readStatement(section: Exclude<Section, 'end'>): Section {
    if (section === 'rows') this.statements.readRow();
    else if (section === 'bounds') this.readBound();
    else if (section === 'general' || section === 'binary') this.readInteger(section);
    else this.scanner.fail(`${UNSUPPORTED[section]} are not supported.`);
    return section;
  }

  private readBound(): void {
    const { line } = this.scanner;
    const { column, lower, upper } = this.statements.readBound();
    if (lower !== undefined) this.builder.colLower.set(column, lower);
    if (upper !== undefined) this.builder.colUpper.set(column, upper);
    if (lower === undefined && upper !== undefined && upper < 0) this.negativeUppers.set(column, line);
  }

  private readInteger(section: 'general' | 'binary'): void {
    const { scanner, builder } = this;
    if (!scanner.is('name')) this.statements.unexpected('the name of a variable');
    const column = builder.column(scanner.word);
    builder.integer.set(column, 1);
    if (section === 'binary') this.binaries.push(column);
    scanner.next();
  }

  private finishBounds(): void {
    const { colLower, colUpper, colNames } = this.builder;
    for (const column of this.binaries) {
      colLower.set(column, Math.max(0, colLower.get(column)));
      colUpper.set(column, Math.min(1, colUpper.get(column)));
    }
    for (const [column, line] of this.negativeUppers) {
      if (colLower.get(column) !== 0 || colUpper.get(column) >= 0) continue;
      const name = quoted(colNames[column]);
      const message = `${name} has a negative upper bound, but its lower bound is 0. Write "-inf <=" before it.`;
      return void this.warnings.push({ ...this.scanner.place(line), message });
    }
  }

  private readComment(comment: string): void {
    const constant = GLPK_CONSTANT.exec(comment)?.[1];
    if (constant === undefined) return;
    const message = `GLPK left the objective's constant, ${quoted(constant)}, in a comment: the objective is without it.`;
    this.glpkConstant = { ...this.scanner.place(), message };
  }
}

/** By its first word; failing that by its extension, so that a damaged file is refused at its line. */
export function isLp(path: string): boolean {
  if (!isFile(path)) return false;
  const opening = /\S+/.exec(headOf(path).replace(/\\.*|\/\*[^]*?\*\//g, ''))?.[0] ?? '';
  return SENSE.test(opening) || (/\.lp(\.gz)?$/i.test(path) && !/^(\*|NAME$|ROWS$|OBJSENSE$)/.test(opening));
}

export function readLpModel(file: string): LpModel {
  const pieces = textPieces(file, LP_COMMENT);
  try {
    return new LpReader(pieces, file).read();
  } finally {
    pieces.return();
  }
}
