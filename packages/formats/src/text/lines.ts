import { InputError, type Place, type Problem } from '@centrecut/program';
import { quoted } from '@centrecut/tables';

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i;
const INFINITY = /^[+-]?inf(?:inity)?$/i;
/** MPS files write infinity as any number this large. */
export const INFINITE = 1e20;
/** Fixed MPS: its six fields, and the blanks between them. Columns 73 to 80 hold a card number. */
const FIXED_LINE = /^ (..) (.{8}) {2}(.{8}) {2}(.{14}) (.{8}) {2}(.{23})/;
const FIXED_WIDTH = 72;
const [LINE_FEED, SPACE, STAR, NO_BREAK_SPACE] = [10, 32, 42, 160];

export function isNumber(word: string): boolean {
  return NUMBER.test(word) || INFINITY.test(word);
}

/** Steps through the lines of an MPS-like file, leaving out comments and blank lines. */
export class Lines {
  fields: string[] = [];
  /** The line starts in column 1. */
  opensSection = false;
  line = 0;
  readonly warnings: Problem[] = [];
  private readonly warned = new Set<string>();
  /** Takes each comment line, with its star. */
  onComment?: (comment: string) => void;
  private readonly pieces: Iterator<string>;
  private text = '';
  private at = 0;

  /** @param text All of it, or pieces of whole lines. */
  constructor(
    text: string | Iterator<string>,
    readonly file: string,
    private readonly layout: 'free' | 'fixed' = 'free',
  ) {
    this.pieces = typeof text === 'string' ? [text].values() : text;
  }

  next(): boolean {
    while (this.hasText()) {
      const start = this.at;
      const end = this.split();
      const first = this.text.charCodeAt(start);
      if (first === STAR) this.onComment?.(this.text.slice(start, end));
      if (first === STAR || this.fields.length === 0) continue;
      this.opensSection = first > SPACE && first !== NO_BREAK_SPACE;
      if (this.layout === 'fixed' && !this.opensSection) this.splitFixed(this.text.slice(start, end));
      return true;
    }
    return false;
  }

  /** The first field, as a keyword. */
  get keyword(): string {
    return this.fields[0].toUpperCase();
  }

  place(line = this.line): Place {
    return { file: this.file, line: Math.max(1, line) };
  }

  fail(message: string, line = this.line): never {
    throw new InputError(message, this.place(line));
  }

  /** Keeps the first warning of each kind, since a habit of one writer may show on every line. */
  warn(kind: string, message: string, line = this.line): void {
    if (!this.warned.has(kind)) this.warnings.push({ ...this.place(line), message });
    this.warned.add(kind);
  }

  expected(form: string): never {
    this.fail(`Expected "${form}", but the line reads ${quoted(this.fields.join(' '))}.`);
  }

  /** A bound or a right-hand side, which may be infinite. */
  limit(word: string): number {
    if (NUMBER.test(word)) {
      const value = Number(word) || Number(word.replace(/d/i, 'e'));
      return Math.abs(value) < INFINITE ? value : value * Infinity;
    }
    if (INFINITY.test(word)) return word[0] === '-' ? -Infinity : Infinity;
    const fix = /^[+-]?[\d.]*,\d/.test(word) ? ' Write a decimal point, and no thousands separator.' : '';
    return this.fail(`${quoted(word)} is not a number.${fix}`);
  }

  finite(word: string): number {
    const value = this.limit(word);
    if (!Number.isFinite(value)) this.fail(`${quoted(word)} means infinity, but this number must be finite.`);
    return value;
  }

  private hasText(): boolean {
    while (this.at >= this.text.length) {
      const piece = this.pieces.next();
      if (piece.done) return false;
      [this.text, this.at] = [piece.value, 0];
    }
    return true;
  }

  /** Splits the next line at white space, and returns where it ends. */
  private split(): number {
    const { text } = this;
    const fields: string[] = [];
    let at = this.at;
    for (let start = at; ; at++) {
      const code = at < text.length ? text.charCodeAt(at) : LINE_FEED;
      if (code > SPACE && code !== NO_BREAK_SPACE) continue;
      if (at > start) fields.push(text.slice(start, at));
      start = at + 1;
      if (code === LINE_FEED) break;
    }
    this.at = at + 1;
    this.fields = fields;
    this.line++;
    return at;
  }

  private splitFixed(line: string): void {
    const match = line.includes('\t') ? null : FIXED_LINE.exec(line.padEnd(FIXED_WIDTH));
    const fields = match?.slice(1).flatMap((field) => field.trim() || []);
    if (fields?.length) this.fields = fields;
  }
}

/** Files that Fortran printed have a margin before every line, the first header included. */
function* withoutMargin(pieces: Iterable<string>): Generator<string, void> {
  let margin: RegExp | null | undefined;
  for (const piece of pieces) {
    const first = margin === undefined ? /^( {0,8})[^\s*]+/m.exec(piece) : null;
    if (first) margin = /^ +(NAME|TIME|STOCH)$/.test(first[0]) ? new RegExp(`^${first[1]}`, 'gm') : null;
    yield margin ? piece.replace(margin, '') : piece;
  }
}

/**
 * Nothing says whether a file is free or fixed, so the columns count only where white space makes no sense of it.
 * @param text All of it, or what reads it from the start in pieces of whole lines.
 */
export function parseLines<T>(text: string | (() => Iterable<string>), file: string, parse: (lines: Lines) => T): T {
  const [freeText, fixedText] = [0, 1].map(() => withoutMargin(typeof text === 'string' ? [text] : text()));
  const free = new Lines(freeText, file);
  try {
    return parse(free);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const fixed = new Lines(fixedText, file, 'fixed');
    try {
      return parse(fixed);
    } catch (fixedError) {
      throw fixed.line > free.line ? fixedError : error;
    }
  } finally {
    freeText.return();
    fixedText.return();
  }
}

/** Reads up to ENDATA. `open` takes a section's header, and returns what reads each of its lines. */
export function readSections(lines: Lines, open: (section: string) => (() => void) | undefined): void {
  let readLine: (() => void) | undefined;
  while (lines.next()) {
    if (lines.keyword === 'ENDATA' && (lines.opensSection || lines.fields.length === 1)) return;
    if (lines.opensSection) readLine = open(lines.keyword);
    else if (readLine) readLine();
    else lines.fail('This line belongs to no section. A section’s name starts in column 1.');
  }
  lines.fail('The file ends without ENDATA, so it may be cut short. If it is complete, add that line.');
}

/** `unsupported` says what each section that we know of, but cannot solve, would add to the model. */
export function refuseSection(lines: Lines, unsupported: ReadonlyMap<string, string>): never {
  const meaning = unsupported.get(lines.keyword);
  if (meaning) lines.fail(`The section ${lines.keyword} (${meaning}) is not supported.`);
  lines.fail(`Unknown section ${quoted(lines.fields[0])}. If this is a data line, start it with a space.`);
}
