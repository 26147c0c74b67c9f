import { posix } from 'node:path';
import { InputError } from '@centrecut/program';
import type { Grid } from './grid.ts';
import { didYouMean, nameKey } from './names.ts';
import { quoted, readBytes } from './text.ts';
import { XlsxPackage } from './xlsx-package.ts';
import { cellText, readSheetRows, type SheetContext } from './xlsx-sheet.ts';

export function readWorkbook(file: string): Workbook {
  return new Workbook(readBytes(file), file);
}

export function isWorkbook(bytes: Uint8Array): boolean {
  return startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, oldExcel);
}

const oldExcel = '\xd0\xcf\x11\xe0';
const startsWith = (bytes: Uint8Array, magic: string): boolean =>
  String.fromCharCode(...bytes.subarray(0, 4)) === magic;

/** An xlsx file. A sheet is parsed when it is first asked for. */
export class Workbook {
  private readonly xlsx: XlsxPackage;
  private readonly parts = new Map<string, string>();
  private readonly grids = new Map<string, Grid>();
  private readonly context: SheetContext;

  constructor(
    bytes: Uint8Array,
    readonly file: string,
  ) {
    if (bytes.length === 0) throw new InputError('is empty', { file });
    if (startsWith(bytes, oldExcel)) {
      throw new InputError('is an old .xls workbook, or has a password. Save it as .xlsx without one', { file });
    }
    this.xlsx = new XlsxPackage(bytes, file);
    const targets = relationships(this.xlsx);
    let epoch = Date.UTC(1899, 11, 30);
    this.xlsx.scan('xl/workbook.xml', {
      open: (tag, attribute) => {
        if (tag === 'workbookPr' && /^(1|true)$/.test(attribute('date1904') ?? '')) epoch = Date.UTC(1904, 0, 1);
        if (tag === 'sheet') this.parts.set(cellText(attribute('name') ?? ''), targets.get(attribute('id')) ?? '');
      },
    });
    if (this.parts.size === 0) throw this.xlsx.damaged();
    this.context = { epoch, strings: sharedStrings(this.xlsx), dateStyles: dateStyles(this.xlsx) };
  }

  get sheetNames(): string[] {
    return [...this.parts.keys()];
  }

  /** The sheet's name as the workbook spells it. */
  find(name: string): string | undefined {
    return this.parts.has(name) ? name : this.sheetNames.find((other) => nameKey(other) === nameKey(name));
  }

  sheet(name: string): Grid {
    const { file } = this;
    const sheet = this.find(name);
    if (sheet === undefined) {
      throw new InputError(`has no sheet ${quoted(name)}.${didYouMean(name, this.sheetNames)}`, { file });
    }
    let grid = this.grids.get(sheet);
    grid ??= { file, sheet, rows: readSheetRows(this.xlsx, this.parts.get(sheet) ?? '', sheet, this.context) };
    this.grids.set(sheet, grid);
    return grid;
  }
}

function relationships(xlsx: XlsxPackage): Map<string | undefined, string> {
  const targets = new Map<string | undefined, string>();
  xlsx.scan('xl/_rels/workbook.xml.rels', {
    open(tag, attribute) {
      if (tag === 'Relationship')
        targets.set(attribute('Id'), posix.resolve('/xl', attribute('Target') ?? '').slice(1));
    },
  });
  return targets;
}

function sharedStrings(xlsx: XlsxPackage): string[] {
  const strings: string[] = [];
  let current = '';
  let inText = false;
  let phonetic = false;
  xlsx.scan('xl/sharedStrings.xml', {
    open(tag) {
      if (tag === 'si') current = '';
      if (tag === 'rPh') phonetic = true;
      inText = tag === 't' && !phonetic;
    },
    text(text) {
      if (inText) current += text;
    },
    close(tag) {
      inText = false;
      if (tag === 'rPh') phonetic = false;
      if (tag === 'si') strings.push(cellText(current));
    },
  });
  return strings;
}

function dateStyles(xlsx: XlsxPackage): boolean[] {
  const isDate = new Map<number, boolean>([14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47].map((id) => [id, true]));
  const styles: boolean[] = [];
  let inCellStyles = false;
  xlsx.scan('xl/styles.xml', {
    open(tag, attribute) {
      if (tag === 'cellXfs') inCellStyles = true;
      if (tag === 'xf' && inCellStyles) styles.push(isDate.get(Number(attribute('numFmtId'))) ?? false);
      if (tag === 'numFmt' && styles.length === 0) {
        const code = (attribute('formatCode') ?? '').slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
        isDate.set(Number(attribute('numFmtId')), /[dmyh]/i.test(code) && !/[#?]|general/i.test(code));
      }
    },
    close(tag) {
      if (tag === 'cellXfs') inCellStyles = false;
    },
  });
  return styles;
}
