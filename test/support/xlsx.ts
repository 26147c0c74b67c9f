import { strToU8, zipSync } from 'fflate';

/** A value, a blank, or a cell's own XML attributes and content. */
export type TestCell = string | number | undefined | { attributes: string; content: string };

const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

function cellXml(cell: TestCell) {
  if (cell === undefined) return '<c/>';
  if (typeof cell === 'number') return `<c><v>${cell}</v></c>`;
  if (typeof cell === 'string') return `<c t="inlineStr"><is><t>${escaped(cell)}</t></is></c>`;
  return `<c ${cell.attributes}>${cell.content}</c>`;
}

/** The bytes of an xlsx file with these sheets. `parts` adds or replaces XML parts. */
export function xlsx(sheets: Record<string, TestCell[][]>, parts: Record<string, string> = {}) {
  const all = Object.entries(sheets);
  const sheetXml = (rows: TestCell[][]) =>
    `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cellXml).join('')}</row>`).join('')}</sheetData></worksheet>`;
  const files = {
    'xl/workbook.xml': `<workbook><sheets>${all.map(([name], k) => `<sheet name="${escaped(name)}" r:id="r${k}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${all.map((_, k) => `<Relationship Id="r${k}" Target="worksheets/${k}.xml"/>`).join('')}</Relationships>`,
    ...Object.fromEntries(all.map(([, rows], k) => [`xl/worksheets/${k}.xml`, sheetXml(rows)])),
    ...parts,
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, strToU8(xml)])));
}
