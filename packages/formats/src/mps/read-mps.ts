import { RowWriter } from '@centrecut/program';
import { quoted } from '@centrecut/tables';
import { modelLimits, overLimit } from '../text/limits.ts';
import { parseLines, readSections, refuseSection, type Lines } from '../text/lines.ts';
import { detached, MPS_COMMENT, textPieces } from '../text/text-pieces.ts';
import { BoundsReader } from './bounds.ts';
import { ColumnsReader } from './columns.ts';
import { checkRhs, rowNamed, withoutRemark } from './fields.ts';
import { DROPPED, OBJECTIVE, type MpsModel } from './model.ts';
import { isSense, SenseReader } from './sense.ts';

const UNSUPPORTED = new Map([
  ['QUADOBJ', 'a quadratic objective'],
  ['QMATRIX', 'a quadratic objective'],
  ['QSECTION', 'quadratic terms'],
  ['QCMATRIX', 'quadratic constraints'],
  ['CSECTION', 'conic constraints'],
  ['SOS', 'special ordered sets'],
  ['SETS', 'special ordered sets'],
  ['INDICATORS', 'indicator constraints'],
  ['LAZYCONS', 'lazy constraints'],
  ['USERCUTS', 'user cuts'],
  ['GENCONS', 'general constraints'],
  ['PWLOBJ', 'a piecewise-linear objective'],
  ['ARCS', 'a network'],
]);

/** A row's value in RHS or RANGES. */
interface Given {
  set: string;
  value: number;
}

function emptyModel({ file, warnings }: Lines): MpsModel {
  return {
    file,
    name: '',
    sense: 1,
    offset: 0,
    colNames: [],
    colIndex: new Map(),
    cost: [],
    colLower: [],
    colUpper: [],
    integer: [],
    rowNames: [],
    rowIndex: new Map(),
    rowTypes: [],
    rhs: [],
    range: [],
    matrix: new RowWriter().finish(0),
    rhsSets: new Set(),
    rangeSets: new Set(),
    warnings,
  };
}

class MpsReader {
  private readonly model: MpsModel;
  private readonly columns: ColumnsReader;
  private readonly bounds: BoundsReader;
  private readonly sense: SenseReader;
  private readonly given = { RHS: new Map<number, Given>(), RANGES: new Map<number, Given>() };
  private objective?: string;

  constructor(private readonly lines: Lines) {
    this.model = emptyModel(lines);
    this.sense = new SenseReader(lines);
    this.columns = new ColumnsReader(lines, this.model);
    this.bounds = new BoundsReader(lines, this.model);
  }

  read(): MpsModel {
    readSections(this.lines, (section) => this.open(section));
    const { lines, model, objective } = this;
    if (objective !== undefined && model.rowIndex.get(objective) !== OBJECTIVE) {
      lines.fail(`OBJNAME names ${quoted(objective)}, which is no N row after it.`);
    }
    // Some writers put the quadratic part after the first ENDATA.
    while (lines.next()) if (lines.opensSection && UNSUPPORTED.has(lines.keyword)) refuseSection(lines, UNSUPPORTED);
    model.sense = this.sense.finish();
    this.columns.finish();
    this.bounds.finish(this.columns.marked);
    return model;
  }

  private open(section: string): (() => void) | undefined {
    const { lines } = this;
    const words = lines.fields.slice(1);
    switch (section) {
      case 'NAME':
        this.model.name = words[0] ?? '';
        return undefined;
      case 'OBJSENSE':
      case 'OBJSENS':
        if (words.length > 0) this.sense.read(words[0]);
        return () => this.sense.read(lines.fields[0]);
      case 'OBJNAME':
        this.objective = words[0];
        return () => (this.objective = lines.fields[0]);
      case 'ROWS':
        return () => this.readRow();
      case 'COLUMNS':
        return () => this.columns.read();
      case 'RHS':
      case 'RANGES':
        if (words.length > 1) lines.fail('This looks like a data line: start it with a space.');
        return () => this.readRowValues(section);
      case 'BOUNDS':
        return () => this.bounds.read();
      default:
        // Some writers do not indent the line after OBJSENSE.
        if (!isSense(section)) refuseSection(lines, UNSUPPORTED);
        this.sense.read(section);
        return undefined;
    }
  }

  private readRow(): void {
    const { lines, model } = this;
    if (lines.fields.length !== 2 && lines.fields[2]?.[0] !== '$') lines.expected('type row');
    const [type, name] = [lines.keyword, detached(lines.fields[1])];
    if (model.rowIndex.size === modelLimits.rows) lines.fail(overLimit('rows'));
    if (model.rowIndex.has(name)) lines.fail(`There are two rows named ${quoted(name)}: rename one.`);
    if (type === 'N') {
      this.objective ??= name;
      model.rowIndex.set(name, name === this.objective ? OBJECTIVE : DROPPED);
    } else if (type === 'L' || type === 'G' || type === 'E') {
      model.rowIndex.set(name, model.rowNames.push(name) - 1);
      model.rowTypes.push(type);
      model.rhs.push(0);
      model.range.push(NaN);
    } else {
      lines.fail(`Unknown row type ${quoted(lines.fields[0])}: use N, L, G or E.`);
    }
  }

  /** `set row value …`, where an even number of fields means that the set has no name. */
  private readRowValues(section: 'RHS' | 'RANGES'): void {
    const { lines, model } = this;
    const fields = withoutRemark(lines, model);
    if (fields.length < 2) lines.expected('set row value');
    const set = fields.length % 2 === 1 ? fields[0].toUpperCase() : '';
    (section === 'RHS' ? model.rhsSets : model.rangeSets).add(set);
    for (let k = fields.length % 2; k < fields.length; k += 2) {
      const row = rowNamed(lines, model, fields[k]);
      const value = row === OBJECTIVE ? lines.finite(fields[k + 1]) : lines.limit(fields[k + 1]);
      if (row === DROPPED || !this.isFirstValue(section, { set, value }, row, fields[k])) continue;
      if (row === OBJECTIVE) model.offset -= section === 'RHS' ? value : 0;
      else if (section === 'RHS') model.rhs[row] = checkRhs(lines, model, row, value);
      else model.range[row] = value;
    }
  }

  private isFirstValue(section: 'RHS' | 'RANGES', { set, value }: Given, row: number, name: string): boolean {
    const earlier = this.given[section].get(row);
    if (!earlier) this.given[section].set(row, { set, value });
    else if (earlier.value !== value) {
      if (earlier.set === set) this.lines.fail(`Row ${quoted(name)} has two different values in ${section}: keep one.`);
      this.lines.warn(section, `Row ${quoted(name)} has a value in two ${section} sets: the first counts.`);
    }
    return !earlier;
  }
}

export function readMpsModel(file: string): MpsModel {
  return parseLines(
    () => textPieces(file, MPS_COMMENT),
    file,
    (lines) => new MpsReader(lines).read(),
  );
}
