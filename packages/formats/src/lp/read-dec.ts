import { InputError, type Problem } from '@centrecut/program';
import { quoted } from '@centrecut/tables';
import { LP_COMMENT, textPieces } from '../text/text-pieces.ts';

const MASTER = -1;
const UNLISTED = -2;
/** In the index of rows: a name that several rows have. */
const AMBIGUOUS = -1;
/** Sections that assign columns, which follow from the rows here. */
const OF_COLUMNS = /^(BLOCK|MASTER|LINKING|STATIC)VARS?$/;

export interface Decomposition {
  /** Each row's block, from 0 and with none empty; -1 for the master's rows. */
  rowBlocks: Int32Array;
  warnings: Problem[];
}

function* wordsOf(file: string): Generator<[word: string, line: number]> {
  let line = 1;
  for (const piece of textPieces(file, LP_COMMENT)) {
    for (const [word] of piece.matchAll(/\\.*|\n|[^\s\\]+/g)) {
      if (word === '\n') line++;
      else if (word[0] !== '\\') yield [word, line];
    }
  }
}

class DecReader {
  private readonly rowIndex = new Map<string, number>();
  private readonly rowBlocks: Int32Array;
  /** By the number that the file gives each: some count from 0 and some from 1. */
  private readonly blocks = new Map<number, number>();
  private readonly numbers = new Set<number>();
  private declared?: { count: number; line: number };
  private line = 1;
  /** What takes the next word whatever it is, and what takes the words that are no keywords. */
  private readValue?: (word: string) => void;
  private readName = (word: string): void => this.fail(`Expected NBLOCKS, BLOCK or MASTERCONSS, not ${quoted(word)}.`);

  constructor(
    private readonly file: string,
    private readonly rowNames: string[],
  ) {
    rowNames.forEach((name, row) => this.rowIndex.set(name, this.rowIndex.has(name) ? AMBIGUOUS : row));
    this.rowBlocks = new Int32Array(rowNames.length).fill(UNLISTED);
  }

  read(): Decomposition {
    for (const [word, line] of wordsOf(this.file)) {
      const { readValue } = this;
      [this.line, this.readValue] = [line, undefined];
      if (readValue) readValue(word);
      else if (!this.readKeyword(word)) this.readName(word);
    }
    if (this.readValue) this.fail('The file ends where a number should follow, so it may be cut short.');
    if (this.blocks.size === 0) this.fail('No row is in a block. Write "BLOCK 1", and then the names of its rows.');
    const { declared, numbers } = this;
    if (declared && declared.count !== numbers.size) {
      this.fail(`NBLOCKS is ${declared.count}, but the file lists ${numbers.size}.`, declared.line);
    }
    return { rowBlocks: this.rowBlocks.map((block) => Math.max(block, MASTER)), warnings: this.warnings() };
  }

  private readKeyword(word: string): boolean {
    const keyword = word.toUpperCase();
    if (word !== keyword && this.rowIndex.has(word)) return false;
    if (keyword === 'NBLOCKS') {
      this.readValue = (count) => (this.declared = { count: this.wholeNumber(count), line: this.line });
    } else if (keyword === 'PRESOLVED') {
      this.readValue = (flag) => {
        if (flag !== '0') this.fail('This describes a presolved model. Give one of the model as written: PRESOLVED 0.');
      };
    } else if (keyword === 'CONSDEFAULTMASTER') this.readValue = (flag) => this.wholeNumber(flag);
    else if (/^BLOCK(CONSS?)?$/.test(keyword)) this.readValue = (number) => this.openBlock(this.wholeNumber(number));
    else if (/^MASTERCONSS?$/.test(keyword)) this.readName = (name) => this.assign(name, MASTER);
    else if (OF_COLUMNS.test(keyword)) this.readName = () => undefined;
    else return false;
    return true;
  }

  private openBlock(number: number): void {
    const { blocks } = this;
    this.numbers.add(number);
    this.readName = (name) => {
      if (!blocks.has(number)) blocks.set(number, blocks.size);
      this.assign(name, blocks.get(number)!);
    };
  }

  private assign(name: string, block: number): void {
    const row = this.rowIndex.get(name) ?? this.fail(`The model has no row ${quoted(name)}.`);
    if (row === AMBIGUOUS) this.fail(`The model has several rows named ${quoted(name)}: rename them.`);
    if (this.rowBlocks[row] !== UNLISTED && this.rowBlocks[row] !== block) {
      this.fail(`Row ${quoted(name)} is listed in two places. A row that joins blocks belongs under MASTERCONSS.`);
    }
    this.rowBlocks[row] = block;
  }

  private warnings(): Problem[] {
    const first = this.rowBlocks.indexOf(UNLISTED);
    if (first < 0) return [];
    const count = this.rowBlocks.filter((block) => block === UNLISTED).length;
    const example = quoted(this.rowNames[first]);
    return [{ file: this.file, message: `Rows that are not listed go to the master: ${count}, such as ${example}.` }];
  }

  private wholeNumber(word: string): number {
    return /^\d+$/.test(word) ? Number(word) : this.fail(`Expected a whole number, not ${quoted(word)}.`);
  }

  private fail(message: string, line = this.line): never {
    throw new InputError(message, { file: this.file, line });
  }
}

/** Reads the block of each row from a `.dec` file, the format of GCG and SCIP. */
export function readDec(file: string, rowNames: string[]): Decomposition {
  return new DecReader(file, rowNames).read();
}
