import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, validateProgram } from '@centrecut/program';
import { seededRandom } from '@centrecut/scenarios';
import { expect, it } from 'vitest';
import { folderWith, NEWSVENDOR, TWO_WEEKS } from '../../../test/support/model-files.ts';
import { BAKERY_LP, BAKERY_NL, binaryNl } from '../../../test/support/single-files.ts';
import { readProgramFiles } from './index.ts';

const ROUNDS = process.env.CENTRECUT_LONG_TESTS ? 30_000 : 600;
const WORDS = [
  '0',
  '-1',
  '1e30',
  '-1e30',
  '1e19',
  '1e-400',
  'NaN',
  '9999999999',
  '__proto__',
  'RHS',
  'COST',
  'ROOT',
  'ENDATA',
  'BL',
  'SC',
  'UP',
  'FR',
  "'MARKER'",
  'ADD',
  'MULTIPLY',
  'NORMAL',
  'GAMMA',
  '$',
  '*',
  '"',
  '\u00ff',
  ...'<= >= = + - : [ /* \\ inf free st bounds general end'.split(' '),
];

const THREE_STAGES = {
  'a.cor': `NAME a\nOBJSENSE\n MAX\nROWS\n N COST\n N NOTE\n L R1\n E R2\n G R3\nCOLUMNS\n M 'MARKER' 'INTORG'\n X COST 1 R1 1\n M 'MARKER' 'INTEND'\n X R2 1 NOTE 1\n Y R2 1 R3 1\n Z COST -1 R3 1\nRHS\n RHS R1 4 COST 2\nRANGES\n RNG R2 2\nBOUNDS\n UP B X 3\n MI B Y\n FX B Z 1\nENDATA\n`,
  'a.tim': 'TIME\nPERIODS EXPLICIT\n A\n B\n C\nROWS\n R1 A\n R2 B\n R3 C\nCOLUMNS\n X A\n Y B\n Z C\nENDATA\n',
  'a.sto': `STOCH\nSCENARIOS DISCRETE ADD\n SC S1 ROOT .5 B\n RHS R2 1 R3 2\n SC S2 S1 .5 C\n X R3 2\nBLOCKS DISCRETE\n BL L C .5\n UP B Z 4\n Z COST 2\n BL L C .5\n RNG R3 1\nINDEP UNIFORM MULTIPLY\n Y R2 1 B 2\nENDATA\n`,
};
const WEIGHTED = {
  ...TWO_WEEKS,
  'options.json': '{\n "SLAVE_WEIGHT": "weights.txt",\n "SLAVE_WEIGHT_VALUE": 1 ,\n "MASTER_NAME": "master"\n}\n',
  'weights.txt': 'week1.mps 1\nweek2.mps 3\nWEIGHT_SUM 4\n',
};

function mutate(text, random) {
  const pick = (list) => list[random.below(list.length)];
  const edit = (pieces, replacement) => {
    const at = random.below(pieces.length);
    return pieces.toSpliced(at, 1, replacement(pieces[at], pieces)).join('');
  };
  const [lines, words] = [text.split(/(?<=\n)/), text.split(/(?<=\s)(?=\S)/)];
  return (
    pick([
      () => edit(lines, () => ''),
      () => edit(lines, (line) => pick(lines) + line),
      () => edit(lines, (line) => line.trimStart()),
      () => edit(words, (word) => word.replace(/\S+/, '')),
      () => edit(words, (word) => word.replace(/\S+/, () => pick(WORDS))),
      () => edit(words, (word) => word.replace(/\S+/, () => pick(words).trim())),
      () => edit(words, (word) => `${pick(WORDS)} ${word}`),
      () => edit(text.split(''), () => String.fromCharCode(random.below(256))),
      () => text.slice(0, random.below(text.length + 1)),
    ])() || '\n'
  );
}

it.each([
  ['two-stage SMPS', NEWSVENDOR, {}],
  ['three-stage SMPS', THREE_STAGES, { samples: 4 }],
  ['Xpansion input', WEIGHTED, {}],
  ['CPLEX LP', { 'a.lp': BAKERY_LP }, {}],
  ['text .nl', { 'a.nl': BAKERY_NL }, {}],
  ['binary .nl', { 'a.nl': binaryNl(BAKERY_NL).toString('latin1') }, {}],
])('reads damaged %s to a valid program, or refuses it and names the place', (kind, files, options) => {
  const random = seededRandom(1);
  const folder = folderWith(files);
  const names = Object.keys(files);
  const input = names.length === 1 ? join(folder, names[0]) : folder;
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const name = names[round % names.length];
    let text = files[name];
    for (let edits = 1 + random.below(3); edits > 0; edits--) text = mutate(text, random);
    writeFileSync(join(folder, name), text, 'latin1');
    try {
      validateProgram(readProgramFiles(input, options).program);
    } catch (error) {
      const context = `${error.stack}\n${name}:\n${text}`;
      expect(error, context).toBeInstanceOf(InputError);
      const [{ file, line, column, message }] = error.problems;
      expect(file, context).toContain(folder);
      // Only a whole file can be at fault where it is missing, or no text at all.
      if (kind !== 'binary .nl' && !/no \w+ file|files could belong|not a text file|encoding|object/.test(message))
        expect(line ?? column, context).toBeDefined();
      refused++;
    }
    writeFileSync(join(folder, name), files[name]);
  }
  expect(refused).toBeGreaterThan(ROUNDS / 2);
  expect(refused).toBeLessThan(ROUNDS);
});
