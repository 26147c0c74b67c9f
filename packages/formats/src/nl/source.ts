import { InputError } from '@centrecut/program';
import { quoted } from '@centrecut/tables';
import { isNumber } from '../text/lines.ts';

const [LINE_FEED, SPACE, HASH] = Buffer.from('\n #');
const END = -1;
const LONGEST_WORD = 1000;

/** The items of an .nl file. Its header is always text; the rest holds the same items as text or as binary numbers. */
export class NlSource {
  /** Set after the header of a binary file. */
  byteOrder?: 'little' | 'big';
  private piece: Uint8Array = new Uint8Array();
  private at = 0;
  private line = 1;
  private readonly number = new DataView(new ArrayBuffer(8));

  constructor(
    private readonly pieces: Iterator<Uint8Array>,
    readonly file: string,
  ) {}

  fail(message: string): never {
    throw new InputError(message, { file: this.file, line: this.byteOrder ? undefined : this.line });
  }

  /** The one character that opens a segment, an expression or a bound. Empty at the end of the file. */
  key(): string {
    if (!this.byteOrder) this.skipBlanks(true);
    return this.peek() === END ? '' : String.fromCharCode(this.take());
  }

  integer(bytes: 2 | 4 = 4): number {
    if (this.byteOrder) return bytes === 2 ? this.binary(2).getInt16(0) : this.binary(4).getInt32(0);
    const word = this.word();
    return /^[+-]?\d+$/.test(word) ? Number(word) : this.fail(`${quoted(word)} is not a whole number.`);
  }

  /** A whole number from 0 up to, but without, `count`. */
  index(count: number, what: string): number {
    const index = this.integer();
    return index >= 0 && index < count ? index : this.fail(`There is no ${what} ${index}, so the file is damaged.`);
  }

  real(): number {
    const word = this.byteOrder ? '' : this.word();
    if (word && !isNumber(word)) this.fail(`${quoted(word)} is not a number.`);
    const value = word ? Number(word.replace(/inf.*/i, 'Infinity')) : this.binary(8).getFloat64(0);
    return Number.isNaN(value) ? this.fail('A value is not a number (NaN): look for a gap in the data.') : value;
  }

  name(): string {
    if (!this.byteOrder) return this.word();
    const length = this.index(LONGEST_WORD, 'name of length');
    return String.fromCharCode(...Array.from({ length }, () => this.take()));
  }

  /** The numbers on the rest of a line of the header. */
  headerLine(): number[] {
    const numbers: number[] = [];
    for (this.skipBlanks(false); this.peek() !== LINE_FEED; this.skipBlanks(false)) numbers.push(this.real());
    this.take();
    this.line++;
    return numbers;
  }

  private peek(): number {
    while (this.at === this.piece.length) {
      const next = this.pieces.next();
      if (next.done) return END;
      [this.piece, this.at] = [next.value, 0];
    }
    return this.piece[this.at];
  }

  private take(): number {
    if (this.peek() === END) this.fail('The file ends in the middle of the model, so it may be cut short.');
    return this.piece[this.at++];
  }

  /** Holds the next bytes, the most significant first. */
  private binary(bytes: number): DataView {
    for (let k = 0; k < bytes; k++) this.number.setUint8(this.byteOrder === 'big' ? k : bytes - 1 - k, this.take());
    return this.number;
  }

  private skipBlanks(acrossLines: boolean): void {
    for (let inComment = false, code = this.peek(); code !== END; this.at++, code = this.peek()) {
      if (code === LINE_FEED) {
        if (!acrossLines) return;
        this.line++;
        inComment = false;
      } else if (code === HASH) inComment = true;
      else if (code > SPACE && !inComment) return;
    }
  }

  private word(): string {
    this.skipBlanks(true);
    let word = String.fromCharCode(this.take());
    while (this.peek() > SPACE && this.peek() !== HASH && word.length < LONGEST_WORD) {
      word += String.fromCharCode(this.take());
    }
    return word;
  }
}
