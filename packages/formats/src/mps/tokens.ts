import type { Program, Template } from '@centrecut/program';

export const OBJECTIVE_ROW = 'OBJ';
export const [RHS_SET, RANGE_SET, BOUND_SET] = ['RHS', 'RNG', 'BND'];

/** Words that some reader takes for a keyword wherever they stand, and the names of our own sets. */
const RESERVED = /^(OBJ|RHS|RNG|BND|NAME|OBJSENSE|OBJNAME|QSECTION|QCMATRIX|CSECTION|MARKER|ENDATA|ROOT|SC|BL)$/i;
/** Two tokens and the @ between them stay under the 255 characters that readers allow. */
const MAX_LENGTH = 115;

/** Printable ASCII with no space or quote, that opens no comment. It has no @, which joins a name to its block's. */
export function tokenOf(name: string): string {
  const ascii = name
    .slice(0, 4 * MAX_LENGTH)
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^!-~]|['"@\\]/gu, '_')
    .slice(0, MAX_LENGTH);
  return /^[$*]|^$/.test(ascii) || RESERVED.test(ascii) ? `_${ascii}` : ascii;
}

/** A distinct token for each name. A name that is a token already is kept. */
export function tokensOf(names: readonly string[]): string[] {
  const tokens = names.map(tokenOf);
  const owner = new Map<string, number>();
  tokens.forEach((token, index) => {
    if (!owner.has(token) || (token === names[index] && token !== names[owner.get(token)!])) owner.set(token, index);
  });
  return tokens.map((token, index) => {
    let unique = token;
    while (owner.has(unique) && owner.get(unique) !== index) unique += `#${index + 1}`;
    owner.set(unique, index);
    return unique;
  });
}

export interface PartNames {
  column: (column: number) => string;
  row: (row: number) => string;
}

function namesOf({ colNames, rowNames }: Pick<Template, 'colNames' | 'rowNames'>): PartNames {
  const [columns, rows] = [colNames, rowNames].map((names) => names && tokensOf(names));
  return { column: (j) => columns?.[j] ?? `y${j + 1}`, row: (i) => rows?.[i] ?? `r${i + 1}` };
}

/** What a program's columns and rows are called in a file. A block's are `name@block`. */
export class ProgramNames {
  readonly master: PartNames;
  private readonly templates: PartNames[];
  private readonly blocks: string[];

  constructor(private readonly program: Program) {
    this.master = namesOf(program.master);
    this.templates = program.templates.map(namesOf);
    this.blocks = tokensOf(program.blocks.map(({ name }) => name));
  }

  block(index: number): PartNames {
    const { column, row } = this.templates[this.program.blocks[index].template];
    const suffix = `@${this.blocks[index]}`;
    return { column: (j) => column(j) + suffix, row: (i) => row(i) + suffix };
  }
}
