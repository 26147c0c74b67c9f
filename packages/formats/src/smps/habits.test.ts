import { join } from 'node:path';
import { describeProblem } from '@centrecut/program';
import { describe, expect, it } from 'vitest';
import { folderWith, optimumOf } from '../../../../test/support/model-files.ts';
import { readProgramFiles, recogniseProgramFiles } from '../program-files.ts';

/** Meets a demand of 1 at a price of 1 in the second period, and two more at 10 and 100 in the third. */
const core = `NAME t
ROWS
 N COST
 G FIRST
 G D1
 G D2
 G D3
COLUMNS
 X COST 1 FIRST 1
 A COST 1 D1 1
 B COST 10 D2 1
 C COST 100 D3 1
RHS
 RHS D1 1 D2 1
 RHS D3 1
ENDATA`;
const time = (periods: string[]) =>
  `TIME t\nPERIODS\n X FIRST ${periods[0]}\n A D1 ${periods[1]}\n B D2 ${periods[2]}\nENDATA`;
const stoch = (body: string) => `STOCH t\n${body}\nENDATA`;

function read(files: Record<string, string>, input = '') {
  const { program, warnings } = readProgramFiles(join(folderWith(files), input));
  return { optimum: optimumOf(program), warned: warnings.map(describeProblem).join('\n') };
}

describe('period names with spaces', () => {
  const periods = ['Stage 0', 'Stage 1', 'The last stage'];
  const explicit = `TIME t\nPERIODS EXPLICIT\n ${periods.join('\n ')}\nROWS\n FIRST Stage 0\n D1 Stage 1\n D2 The last stage
 D3 The last stage\nCOLUMNS\n X Stage 0\n A Stage 1\n B The last stage\n C The last stage\nENDATA`;
  it.each([
    'INDEP DISCRETE\n RHS D1 2 Stage 1 0.5\n RHS D1 4 Stage 1 0.5',
    'BLOCKS DISCRETE\n BL b Stage 1 0.5\n RHS D1 2\n BL b Stage 1 0.5\n RHS D1 4',
    'SCENARIOS\n SC a ROOT 0.5 Stage 1\n RHS D1 2\n SC b ROOT 0.5 Stage 1\n RHS D1 4',
    'SCENARIOS\n SC a ROOT 0.5 Stage 1 -10\n RHS D1 3\n SC b a 0.5 The last stage -1e20',
  ])('are read in %j', (body) => {
    for (const text of [time(periods), explicit])
      expect(read({ 't.cor': core, 't.tim': text, 't.sto': stoch(body) }).optimum).toBeCloseTo(113, 9);
  });
});

describe('what a scenario leaves out', () => {
  const tree = ([a, b]: string[], periods: string[], entry: string) => ({
    't.cor': core,
    't.tim': time(periods),
    't.sto': stoch(
      `SCENARIOS\n SC ${a} ROOT 0.5 ${periods[1]}\n RHS D1 2\n RHS D2 2\n RHS D3 3\n SC ${b} ${a} 0.5 ${periods[2]}\n ${entry}`,
    ),
  });
  const usual = [
    ['a', 'b'],
    ['T1', 'T2', 'T3'],
  ] as const;

  it('is the parent’s, with a warning where the file may mean the core’s', () => {
    expect(read(tree([...usual[0]], [...usual[1]], 'RHS D2 4'))).toEqual({ optimum: expect.closeTo(332), warned: '' });
    expect(read(tree([...usual[0]], [...usual[1]], 'RHS D2 2'))).toEqual({
      optimum: expect.closeTo(322),
      warned: expect.stringMatching(/line 7: .*"D3".*taken from the parent.*Smi/),
    });
  });

  it('is the core’s from its own period on, in a file of COIN-OR Smi', () => {
    expect(read(tree(['SCEN0001', 'SCEN0002'], ['STG00001', 'STG00002', 'STG00003'], 'RHS D2 2'))).toEqual({
      optimum: expect.closeTo(2 + 20 + (300 + 100) / 2),
      warned: expect.stringMatching(/are the core’s/),
    });
  });
});

describe('an undecomposed program beside the core', () => {
  const files = {
    't.cor': core,
    't.tim': time(['T1', 'T2', 'T3']),
    't-2.sto': stoch('INDEP DISCRETE\n RHS D1 2 0.5\n RHS D1 4 0.5'),
    't-2.mps': core.replaceAll('D1', 'D1_0'),
  };

  it.each(['', 't.cor', 't.tim', 't-2.sto'])('is not taken for it, from %j', (input) =>
    expect(read(files, input).optimum).toBeCloseTo(113, 9),
  );

  it('is a program of its own', () => expect(recogniseProgramFiles(join(folderWith(files), 't-2.mps'))).toBe('mps'));

  it('is named where both would fit', () =>
    expect(read({ ...files, 't-2.mps': core }, 't-2.sto').warned).toMatch(/t-2.mps: .*t.cor fits too/));
});
