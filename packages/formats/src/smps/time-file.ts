import { quoted } from '@centrecut/tables';
import { columnNamed, rowNamed } from '../mps/fields.ts';
import type { MpsModel } from '../mps/model.ts';
import { readPlainText } from '../text/files.ts';
import { parseLines, readSections, refuseSection, type Lines } from '../text/lines.ts';

/** The stage of each row and column of the core, from 0. */
export interface Stages {
  names: string[];
  ofRow: Int32Array;
  ofColumn: Int32Array;
}

/** A period's name may hold spaces. This makes one field of the name at `at`, which at least `after` fields follow. */
export function withPeriodJoined(fields: string[], at: number, { names }: Stages, after = 0): string[] {
  // The name ends the line, but for a last number.
  for (let end = fields.length - after; end > at + 1 && end >= fields.length - 1; end--) {
    const name = fields.slice(at, end).join(' ');
    if (names.includes(name)) return fields.toSpliced(at, end - at, name);
  }
  return fields;
}

/** Where an implicit period begins. Its row is -1 for "from the top". */
interface Start {
  column: number;
  row: number;
}

class TimeReader {
  private readonly stages: Stages;
  private readonly stageNamed = new Map<string, number>();
  private readonly starts: Start[] = [];
  private explicit = false;

  constructor(
    private readonly lines: Lines,
    private readonly core: MpsModel,
  ) {
    const unassigned = (names: string[]): Int32Array => new Int32Array(names.length).fill(-1);
    this.stages = { names: [], ofRow: unassigned(core.rowNames), ofColumn: unassigned(core.colNames) };
  }

  read(): Stages {
    const { lines, stages, core } = this;
    readSections(lines, (section) => this.open(section));
    if (stages.names.length < 2) lines.fail('A stochastic program needs at least two periods: list them in PERIODS.');
    if (!this.explicit) this.assignRuns();
    this.checkAssigned('Row', core.rowNames, stages.ofRow);
    this.checkAssigned('Column', core.colNames, stages.ofColumn);
    this.checkNoForesight();
    return stages;
  }

  private open(section: string): (() => void) | undefined {
    if (section === 'TIME' || section === 'NAME') return undefined;
    if (section === 'PERIODS') {
      this.explicit = this.lines.fields[1]?.toUpperCase() === 'EXPLICIT';
      return () => this.readPeriod();
    }
    if (section !== 'ROWS' && section !== 'COLUMNS') refuseSection(this.lines, new Map());
    if (!this.explicit) this.lines.fail(`A ${section} section needs the header PERIODS EXPLICIT above it.`);
    return () => this.readMember(section);
  }

  private readPeriod(): void {
    const { lines } = this;
    const { fields } = lines;
    if (!this.explicit && fields.length < 3) lines.expected('column row period');
    const name = fields.slice(this.explicit ? 0 : 2).join(' ');
    if (this.stageNamed.has(name)) lines.fail(`There are two periods named ${quoted(name)}: rename one.`);
    this.stageNamed.set(name, this.stages.names.push(name) - 1);
    if (!this.explicit) this.readStart(fields[0], fields[1]);
  }

  private readStart(columnName: string, rowName: string): void {
    const { lines, core } = this;
    const column = columnNamed(lines, core, columnName);
    const row = core.rowNames.length === 0 ? -1 : this.constraintFrom(rowName);
    const previous = this.starts.at(-1);
    if (previous && (column < previous.column || row < previous.row)) {
      lines.fail('This period begins before the one above it. List them in the core’s order, or use PERIODS EXPLICIT.');
    }
    this.starts.push({ column, row });
  }

  /** A period that names an N row begins at the next constraint; the first period always begins at the top. */
  private constraintFrom(name: string): number {
    const row = rowNamed(this.lines, this.core, name);
    if (this.starts.length === 0) return -1;
    if (row >= 0) return row;
    let constraints = 0;
    for (const [other, index] of this.core.rowIndex) {
      if (other === name) break;
      if (index >= 0) constraints++;
    }
    return constraints;
  }

  private readMember(section: 'ROWS' | 'COLUMNS'): void {
    const { lines, core, stages } = this;
    if (lines.fields.length < 2) lines.expected('name period');
    const [name, period] = [lines.fields[0], lines.fields.slice(1).join(' ')];
    const stage = this.stageNamed.get(period) ?? lines.fail(`There is no period ${quoted(period)} in PERIODS.`);
    const index = section === 'ROWS' ? rowNamed(lines, core, name) : columnNamed(lines, core, name);
    const stageOf = section === 'ROWS' ? stages.ofRow : stages.ofColumn;
    if (index < 0) return;
    if (stageOf[index] >= 0 && stageOf[index] !== stage) lines.fail(`${quoted(name)} is in two periods: keep one.`);
    stageOf[index] = stage;
  }

  private assignRuns(): void {
    this.starts.forEach(({ column, row }, stage) => {
      const next = this.starts.at(stage + 1);
      this.stages.ofColumn.fill(stage, stage === 0 ? 0 : column, next?.column);
      this.stages.ofRow.fill(stage, Math.max(0, row), next?.row);
    });
  }

  private checkAssigned(kind: string, names: string[], stageOf: Int32Array): void {
    const missing = stageOf.indexOf(-1);
    if (missing >= 0) this.lines.fail(`${kind} ${quoted(names[missing])} of the core is in no period: add it.`);
  }

  private checkNoForesight(): void {
    const { matrix, rowNames, colNames } = this.core;
    const { names, ofRow, ofColumn } = this.stages;
    ofRow.forEach((stage, row) => {
      for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
        const column = matrix.indices[k];
        if (ofColumn[column] <= stage || matrix.values[k] === 0) continue;
        this.lines.fail(
          `Row ${quoted(rowNames[row])} of period ${quoted(names[stage])} uses column ${quoted(colNames[column])} of ` +
            `the later period ${quoted(names[ofColumn[column]])}. Move the row to that period.`,
        );
      }
    });
  }
}

export function readTimeFile(file: string, core: MpsModel): Stages {
  return parseLines(readPlainText(file), file, (lines) => new TimeReader(lines, core).read());
}
