import { blockData, pack } from '@centrecut/program';
import { expect, test } from 'vitest';
import { dispatchProgram } from '../../../test/support/dispatch-program.ts';
import { PartialProgram } from './partial-program.ts';

const [small, large] = [dispatchProgram({ hours: 3 }), dispatchProgram({ hours: 900, blocks: 24 })];
const program = {
  ...large,
  templates: [...large.templates, ...small.templates],
  blocks: [...large.blocks, ...small.blocks.map((block) => ({ ...block, template: large.templates.length }))],
  hints: { bases: [null, Uint8Array.of(1, 0, 2)] },
};
const blob = pack(program);

function source() {
  const state = { bytes: 0, broken: false };
  const read = (ranges) => {
    if (state.broken) return Promise.reject(new Error('cut off'));
    const pieces = ranges.flatMap((start, k) => (k % 2 ? [] : [blob.subarray(start, ranges[k + 1])]));
    state.bytes += Buffer.concat(pieces).length;
    return Promise.resolve(Buffer.concat(pieces));
  };
  return Object.assign(state, { read });
}

test('a worker gets the blocks that it asks for, whole, and little else, and no byte twice', async () => {
  const from = source();
  const partial = await PartialProgram.open(from.read);
  const provide = async (...blocks) => {
    await Promise.all(blocks.map(async (block) => partial.provide(Int32Array.of(block))));
    expect(partial.provide(Int32Array.from(blocks))).toBeUndefined();
    for (const block of blocks) {
      const parts = (whole) => pack([blockData(whole, block), whole.blocks[block].links, whole.hints.bases[block]]);
      expect(parts(partial.program).equals(parts(program))).toBe(true);
    }
  };
  await provide(30, 25);
  expect(from.bytes).toBeLessThan(0.1 * blob.length);
  await provide(1, 17);
  expect(from.bytes).toBeLessThan(0.5 * blob.length);
  await provide(...program.blocks.keys());
  expect(from.bytes).toBeLessThanOrEqual(blob.length);
});

test('a fetch that fails leaves its blocks missing, to be asked for again', async () => {
  const from = source();
  const partial = await PartialProgram.open(from.read);
  from.broken = true;
  await expect(partial.provide(Int32Array.of(3))).rejects.toThrow('cut off');
  from.broken = false;
  await partial.provide(Int32Array.of(3));
  expect(pack(blockData(partial.program, 3)).equals(pack(blockData(program, 3)))).toBe(true);
});
