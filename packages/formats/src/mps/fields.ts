import { LARGEST_COEFFICIENT } from '@centrecut/program';
import { quoted } from '@centrecut/tables';
import { type Lines } from '../text/lines.ts';
import { isPossibleRhs, type MpsModel } from './model.ts';

export function rowNamed(lines: Lines, model: MpsModel, name: string): number {
  return model.rowIndex.get(name) ?? lines.fail(`There is no row ${quoted(name)}${declaredIn(lines, model, 'ROWS')}.`);
}

export function columnNamed(lines: Lines, model: MpsModel, name: string): number {
  return (
    model.colIndex.get(name) ?? lines.fail(`There is no column ${quoted(name)}${declaredIn(lines, model, 'COLUMNS')}.`)
  );
}

function declaredIn(lines: Lines, { file }: MpsModel, section: string): string {
  return ` in the ${section} section${lines.file === file ? '' : ` of ${file}`}`;
}

export function checkCoefficient(lines: Lines, value: number): number {
  if (Math.abs(value) > LARGEST_COEFFICIENT)
    lines.fail(`The coefficient ${value} is too large: keep it within ±1e15, in larger units if need be.`);
  return value;
}

export function checkRhs(lines: Lines, model: MpsModel, row: number, value: number): number {
  if (!isPossibleRhs(model.rowTypes[row], value)) {
    lines.fail(`No values can meet the infinite right-hand side of row ${quoted(model.rowNames[row])}.`);
  }
  return value;
}

/** The line's fields, without the remark that a `$` in place of a row's name opens. */
export function withoutRemark({ fields }: Lines, model: MpsModel): string[] {
  const remark = fields.findIndex((field, k) => k >= 2 && field[0] === '$' && !model.rowIndex.has(field));
  return remark < 0 ? fields : fields.slice(0, remark);
}
