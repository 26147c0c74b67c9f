import { describe, expect, it } from 'vitest';
import { expansionProgram } from '../../../test/support/expansion-program.ts';
import {
  blockData,
  fingerprint,
  InputError,
  pack,
  programSize,
  ProgramBuilder,
  undecomposed,
  unpack,
  validateProgram,
  type Program,
} from './index.ts';

function twoDemands() {
  const builder = new ProgramBuilder('two demands');
  const x = builder.variable('x', { cost: 2 });
  for (const demand of [3, 5, 5]) {
    builder.block({ name: `demand ${demand}`, weight: 0.5 }, (block) => {
      const y = block.column(4);
      block.term(y, 0.5).term(y, 0.5).link(x, 1).endRow(demand, Infinity);
    });
  }
  return builder.finish();
}

describe('ProgramBuilder', () => {
  it('keeps one template for blocks that differ only in numbers, and equal arrays once', () => {
    const program = twoDemands();
    expect(program.templates).toHaveLength(1);
    expect(program.blocks.map(({ patches }) => Object.keys(patches))).toEqual([[], ['rowLower'], ['rowLower']]);
    expect(program.blocks[2].patches.rowLower!.values).toBe(program.blocks[1].patches.rowLower!.values);
    expect([...blockData(program, 1).rowLower]).toEqual([5]);
  });

  it('has an undecomposed form with weighted costs and the coupling in place', () => {
    const joined = undecomposed(twoDemands());
    expect([...joined.cost]).toEqual([2, 2, 2, 2]);
    expect([...joined.matrix.indices]).toEqual([1, 0, 2, 0, 3, 0]);
    expect([...joined.matrix.values]).toEqual([1, 1, 1, 1, 1, 1]);
    expect(programSize(twoDemands())).toMatchObject({ columns: 4, rows: 3, entries: 6 });
  });
});

describe('pack', () => {
  it('gives back what it was given, with shared arrays still shared', () => {
    const links = Int32Array.of(1, 2);
    const value = {
      a: links,
      b: links,
      bounds: [Infinity, -Infinity, NaN],
      names: { $: 1, $$: 'x' },
      bytes: Uint8Array.of(7),
    };
    const back = unpack(pack(value)) as typeof value;
    expect(back).toEqual(value);
    expect(back.a).toBe(back.b);
  });

  it('refuses bytes that are cut short, wherever they are cut', () => {
    const bytes = pack(twoDemands());
    for (let length = 0; length < bytes.length; length += 7)
      expect(() => unpack(bytes.subarray(0, length))).toThrow(InputError);
  });

  it('has a fingerprint that survives the round trip and sees one changed number', () => {
    const program = expansionProgram({ seed: 1 });
    const copy = unpack(pack(program)) as Program;
    expect(fingerprint(copy)).toBe(fingerprint(program));
    copy.templates[0].cost[0] += 1e-9;
    expect(fingerprint(copy)).not.toBe(fingerprint(program));
  });
});

describe('validateProgram', () => {
  it.each<[string, (program: Program) => unknown, RegExp]>([
    ['a cost that is no number', (p) => (p.master.cost[0] = NaN), /master: entry 0 of cost is NaN/],
    ['an entry too large for HiGHS', (p) => (p.templates[0].matrix.values[0] = 1e16), /larger units/],
    ['a lower bound of +Infinity', (p) => (p.templates[0].colLower[0] = Infinity), /colLower/],
    ['a column that does not exist', (p) => (p.templates[0].matrix.indices[0] = 9), /names none/],
    ['a link that does not exist', (p) => (p.blocks[0].links = Int32Array.of(4)), /demand 3: indices/],
    ['a weight of zero', (p) => (p.blocks[0].weight = 0), /weight/],
    [
      'a patch outside its array',
      (p) => (p.blocks[1].patches.cost = { at: Int32Array.of(3), values: Float64Array.of(1) }),
      /outside/,
    ],
    ['a missing template', (p) => (p.blocks[0].template = 2), /template does not exist/],
  ])('refuses %s', (_, damage, message) => {
    const program = twoDemands();
    validateProgram(program);
    damage(program);
    expect(() => validateProgram(program)).toThrow(message);
  });
});
