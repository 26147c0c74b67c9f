import { join } from 'node:path';
import { readProgramFiles } from '@centrecut/formats';
import loadHighs from 'highs';
import { folderWith } from './folder-with.ts';

/** Most profit: 2 loaves, 6 cakes and no pies, for 29. The oven's dual is 1.5, flour's 1, and a pie loses 3. */
export const BAKERY_LP = `\\ A bakery
Maximize
 profit: 3 loaves + 5 cakes + pies - 7
Subject To
 oven: 2 cakes <= 12
 flour: 3 loaves + 2 cakes + 4 pies <= 18
Bounds
 0 <= loaves <= 4.5
General
 pies
End
`;

/** The same, with a constant and a range in the oven's row, and with segments that change nothing. */
export const BAKERY_NL = `g3 1 1 0\t# problem bakery
 3 2 1 1 0\t# vars, constraints, objectives, ranges, eqns
 0 0
 0 0
 0 0 0
 0 0 1 1
 0 1 0 0 0\t# discrete variables
 4 3
 0 0
 0 0 0 0 0
S0 1 priority
2 5
C0\t#oven
s1
C1
n0
O0 1
n-7
x1
0 1.5
r
0 -2 13
1 18
b
0 0 4.5
2 0
2 0
k2
1
3
J1 3
0 3
1 2
2 4
J0 1
1 2
G0 3
0 3
1 5
2 1
`;

/** For each segment, the types of the items on its first line and on the others: key, int, short, double and text. */
const LAYOUTS = { S: ['kiit', 'ii'], C: ['ki'], O: ['kii'], n: ['kd'], s: ['ks'], r: ['k', 'kdd'], b: ['k', 'kdd'] };
Object.assign(LAYOUTS, { x: ['ki', 'id'], k: ['ki', 'i'], J: ['kii', 'id'], G: ['kii', 'id'] });

/** A text .nl file in the binary form. */
export function binaryNl(text: string, order: 'LE' | 'BE' = 'LE') {
  const lines = text.trim().split('\n');
  const header = lines.slice(0, 10).with(5, ` 0 0 ${order === 'LE' ? 1 : 2} 1`);
  const number = (bytes, type) => (word) => {
    const buffer = Buffer.alloc(bytes);
    buffer[`write${type}${order}`](Number(word));
    return buffer;
  };
  const [i, s, d] = [number(4, 'Int32'), number(2, 'Int16'), number(8, 'Double')];
  const write = {
    i,
    s,
    d,
    k: (word) => Buffer.from(word),
    t: (word) => Buffer.concat([i(word.length), Buffer.from(word)]),
  };
  let layout;
  const body = lines.slice(10).flatMap((line) => {
    const words = line.replace(/\s*#.*/, '').match(/^[a-z]|\S+/gi);
    const types = words[0] in LAYOUTS ? (layout = LAYOUTS[words[0]])[0] : layout[1];
    return words.map((word, k) => write[types[k]](word));
  });
  return Buffer.concat([Buffer.from(`b${header.join('\n').slice(1)}\n`), ...body]);
}

export function readContent(name: string, content: string | Uint8Array) {
  return readProgramFiles(join(folderWith({ [name]: content }), name));
}

/** What two readers of one file must agree on. Zeros, and the order of a row's entries, mean nothing. */
function comparable(lp, { colNames, rowNames, offset, sense, integer }) {
  const { starts, indices, values } = lp.matrix;
  const plain = (numbers) => Array.from(numbers, (value: number) => value + 0);
  const rows = rowNames.map((_, row) => {
    const entries = [];
    for (let k = starts[row]; k < starts[row + 1]; k++) if (values[k] !== 0) entries.push([indices[k], values[k]]);
    return entries.sort(([a], [b]) => a - b).join(' ');
  });
  const vectors = ['cost', 'colLower', 'colUpper', 'rowLower', 'rowUpper'].map((field) => [field, plain(lp[field])]);
  const integers = colNames.filter((_, j) => integer?.[j]);
  return { ...Object.fromEntries(vectors), colNames, rowNames, rows, integers, offset: offset + 0, sense };
}

/** @param smallest Entries up to this size count as zero. */
export function asWritten({ master, objectiveScale: sense }, smallest = 0) {
  const values = master.matrix.values.map((value) => (Math.abs(value) > smallest ? value : 0));
  const lp = { ...master, cost: master.cost.map((cost) => sense * cost), matrix: { ...master.matrix, values } };
  return comparable(lp, { ...master, offset: sense * master.offset, sense });
}

let highs;

/** HiGHS drops smaller entries. */
export const HIGHS_SMALLEST = 1e-9;

export async function asHighsReads(format: 'lp' | 'mps', data: string | Uint8Array) {
  const model = (highs ??= await loadHighs()).createModel();
  try {
    model.options.set({ output_flag: false });
    model.readModel({ format, data });
    const lp = model.getLp('csr');
    return comparable(
      { ...lp, cost: lp.colCost },
      {
        ...lp,
        integer: lp.integrality,
        colNames: Array.from({ length: lp.numCols }, (_, j) => model.getColName(j)),
        rowNames: Array.from({ length: lp.numRows }, (_, i) => model.getRowName(i)),
      },
    );
  } finally {
    model.dispose();
  }
}
