import { expect, test } from 'vitest';
import { seeded } from '../../../../test/support/disguises.ts';
import { DualArchive } from './dual-archive.ts';

test.each([0, 500, Infinity])('duals come back exactly, with %d bytes of memory for them', (bytes) => {
  const archive = new DualArchive(bytes);
  const draw = seeded(1);
  const all = [0, 1, 7, 64, 65, 1000, 600_000].map((length) =>
    Float64Array.from({ length }, () => (draw() < 0.5 ? 0 : draw() - 0.5)),
  );
  const stored = all.map((duals) => archive.store(duals));
  const sums = all.map(({ length }) => new Float64Array(length));
  const terms = stored.map((of, block) => ({ block, share: 4, of }));
  archive.addTo((block) => sums[block], terms, 0.5);
  archive.close();
  expect(sums.map((sum, block) => sum.every((value, row) => value === 2 * all[block][row]))).not.toContain(false);
});
