import { strToU8, zipSync } from 'fflate';

type Cell = string | number;

function escaped(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
}

function cellXml(cell: Cell, column: number, row: number): string {
  const at = `${String.fromCharCode(65 + column)}${row + 1}`;
  if (typeof cell === 'number') return `<c r="${at}"><v>${cell}</v></c>`;
  return `<c r="${at}" t="inlineStr"><is><t xml:space="preserve">${escaped(cell)}</t></is></c>`;
}

/** The bytes of a workbook with these sheets, of up to 26 columns each. */
export function xlsx(sheets: Record<string, Cell[][]>): Uint8Array {
  const names = Object.keys(sheets);
  const list = names.map((name, k) => `<sheet name="${escaped(name)}" sheetId="${k + 1}" r:id="s${k}"/>`);
  const links = names.map((_, k) => `<Relationship Id="s${k}" Target="worksheets/sheet${k}.xml"/>`);
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="relationships"><sheets>${list.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}</Relationships>`,
  };
  Object.values(sheets).forEach((rows, k) => {
    const xml = rows.map(
      (cells, row) => `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, column, row)).join('')}</row>`,
    );
    parts[`xl/worksheets/sheet${k}.xml`] = `<worksheet><sheetData>${xml.join('')}</sheetData></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}
