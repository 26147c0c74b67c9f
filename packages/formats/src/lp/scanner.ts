import { InputError, type Place } from '@centrecut/program';
import { quoted } from '@centrecut/tables';

/** A label is a name with its colon. `other` is any character that a linear model has no use for. */
export type Kind = 'name' | 'label' | 'number' | '+' | '-' | '<=' | '>=' | '=' | 'other' | 'end';

const [LINE_FEED, SPACE, STAR, PLUS, MINUS, POINT, SLASH, COLON, BACKSLASH] = Buffer.from('\n *+-./:\\');
const [LESS, EQUAL, GREATER, ZERO, NINE, LETTER_E] = Buffer.from('<=>09e');
const NO_BREAK_SPACE = 160;

const [IN_NAME, ENDS_WORD, OPERATOR, OPENS, CLOSES] = [0, 1, 2, 3, 4];
const ROLE = new Uint8Array(1 << 16).fill(ENDS_WORD, 0, SPACE + 1);
ROLE[NO_BREAK_SPACE] = ROLE[BACKSLASH] = ENDS_WORD;
for (const code of Buffer.from('+-*^:<>=')) ROLE[code] = OPERATOR;
for (const code of Buffer.from('([')) ROLE[code] = OPENS;
for (const code of Buffer.from(')]')) ROLE[code] = CLOSES;
/** The minus signs of word processors, which would otherwise pass for the start of a name. */
for (const dash of '\u2010\u2011\u2012\u2013\u2014\u2212\u2264\u2265') ROLE[dash.charCodeAt(0)] = OPERATOR;

/** Up to 15 digits and a power of ten up to this are both exact, so their quotient is rounded correctly. */
const POWERS = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

function isDigit(code: number): boolean {
  return code >= ZERO && code <= NINE;
}

/** Steps through the tokens of a CPLEX LP file, leaving out comments. */
export class Scanner {
  kind: Kind = 'end';
  /** Of a name or a label. */
  word = '';
  /** Of a number. */
  value = 0;
  line = 1;
  opensLine = true;
  private text = '';
  private start = 0;
  private at = 0;
  private lastLine = 0;

  constructor(
    private readonly pieces: Iterator<string>,
    readonly file: string,
    private readonly onComment: (comment: string) => void,
  ) {}

  next(): void {
    if (!this.skipBlanks()) {
      this.kind = 'end';
      this.line = Math.max(1, this.lastLine);
      return;
    }
    this.opensLine = this.line > this.lastLine;
    this.lastLine = this.line;
    const { text, at } = this;
    const code = text.charCodeAt(at);
    this.start = at;
    if (isDigit(code) || (code === POINT && isDigit(text.charCodeAt(at + 1)))) this.readNumber();
    else if (ROLE[code] === IN_NAME || text[at] === '(') this.readName();
    else this.readOperator(code, text.charCodeAt(at + 1));
  }

  /** A method, as the compiler would take a comparison with `kind` to hold across `next`. */
  is(kind: Kind): boolean {
    return this.kind === kind;
  }

  get isIndented(): boolean {
    return this.start > 0 && this.text.charCodeAt(this.start - 1) !== LINE_FEED;
  }

  /** The start of what follows this token on its line. */
  get rest(): string {
    return /^[^\n\\]*/.exec(this.text.slice(this.at, this.at + 80))![0].trim();
  }

  /** This token and the next few, for a message. */
  get here(): string {
    if (this.kind === 'end') return 'the end of the file';
    return quoted(/^[^\n\\]*/.exec(this.text.slice(this.start, this.start + 80))![0].trim());
  }

  place(line = this.line): Place {
    return { file: this.file, line };
  }

  fail(message: string, line = this.line): never {
    throw new InputError(message, this.place(line));
  }

  private nextPiece(): boolean {
    const piece = this.pieces.next();
    [this.text, this.at] = [piece.done ? '' : piece.value, 0];
    return !piece.done;
  }

  private skipBlanks(): boolean {
    do {
      while (this.at < this.text.length) {
        const code = this.text.charCodeAt(this.at);
        if (code === BACKSLASH) this.skipLineComment();
        else if (code === SLASH && this.text.charCodeAt(this.at + 1) === STAR) this.skipBlockComment();
        else if (ROLE[code] !== ENDS_WORD) return true;
        else {
          if (code === LINE_FEED) this.line++;
          this.at++;
        }
      }
    } while (this.nextPiece());
    return false;
  }

  private skipLineComment(): void {
    const feed = this.text.indexOf('\n', this.at);
    const end = feed < 0 ? this.text.length : feed;
    this.onComment(this.text.slice(this.at, end));
    this.at = end;
  }

  private skipBlockComment(): void {
    const { line } = this;
    this.at += 2;
    do {
      for (; this.at < this.text.length; this.at++) {
        if (this.text.charCodeAt(this.at) === LINE_FEED) this.line++;
        else if (this.text.startsWith('*/', this.at)) return void (this.at += 2);
      }
    } while (this.nextPiece());
    this.fail('This comment is never closed with */.', line);
  }

  private readOperator(code: number, following: number): void {
    this.at++;
    if (code === PLUS) this.kind = '+';
    else if (code === MINUS) this.kind = following === GREATER ? 'other' : '-';
    else if (code === LESS || code === GREATER) {
      this.kind = code === LESS ? '<=' : '>=';
      if (following === EQUAL) this.at++;
    } else if (code === EQUAL) {
      this.kind = following === LESS ? '<=' : following === GREATER ? '>=' : '=';
      if (following >= LESS && following <= GREATER) this.at++;
    } else this.kind = 'other';
  }

  /** Between a name's own brackets, as in `flow[DE-FR,12:00]`, operators are part of the name. */
  private endOfName(): number {
    const { text } = this;
    let [at, depth, firstOperator] = [this.start, 0, -1];
    for (; at < text.length; at++) {
      const role = ROLE[text.charCodeAt(at)];
      if (role === IN_NAME) continue;
      if (role === ENDS_WORD || (role === OPERATOR && depth === 0)) break;
      if (role === OPENS) depth++;
      else if (role === CLOSES && depth > 0 && --depth === 0) firstOperator = -1;
      else if (role === OPERATOR && firstOperator < 0) firstOperator = at;
    }
    return firstOperator < 0 ? at : firstOperator;
  }

  private readName(): void {
    const { text } = this;
    let at = (this.at = this.endOfName());
    this.word = text.slice(this.start, at);
    while (at < text.length && (text.charCodeAt(at) === SPACE || text[at] === '\t')) at++;
    this.kind = at < text.length && text.charCodeAt(at) === COLON ? 'label' : 'name';
    if (this.kind === 'label') this.at = at + 1;
  }

  private readNumber(): void {
    const { text, start } = this;
    let [at, digits, point] = [start, 0, -1];
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (isDigit(code)) digits = digits * 10 + (code - ZERO);
      else if (code === POINT && point < 0) point = at;
      else break;
    }
    let isShort = at - start <= 15;
    if ((text.charCodeAt(at) | SPACE) === LETTER_E) {
      let end = at + (text[at + 1] === '+' || text[at + 1] === '-' ? 2 : 1);
      for (; isDigit(text.charCodeAt(end)); at = ++end) isShort = false;
    }
    if (at < text.length && ROLE[text.charCodeAt(at)] !== ENDS_WORD && this.isLabelOrMistake(at)) return;
    this.value = isShort ? digits / POWERS[point < 0 ? 0 : at - point - 1] : Number(text.slice(start, at));
    this.kind = 'number';
    this.at = at;
  }

  /** What runs on from a number: a row's name such as `2030_cap:`, or the rest of a number that is none. */
  private isLabelOrMistake(end: number): boolean {
    if (this.opensLine) this.readName();
    if (this.opensLine && this.kind === 'label') return true;
    const following = this.text.slice(end, end + 2);
    if (!/^[,.'’/%]/.test(following)) return false;
    const written = /^\S*/.exec(this.text.slice(this.start, end + 40))![0];
    const fix =
      following[0] === '/' || following[0] === '%' ? 'a decimal' : 'a decimal point, and no thousands separator';
    return this.fail(`${quoted(written)} is not a number. Write ${fix}.`);
  }
}
