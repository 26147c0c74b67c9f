import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { LAYERS } from '../scripts/layers.js';
import { ROOT, startProcess } from './support/centrecut.ts';
import { scratchFolder } from './support/scratch.ts';

const FORBIDDEN = {
  'services/coordinator/src/energy.ts': "export { readCase } from '@centrecut/energy';",
  'services/worker/src/energy.ts': "export const energy = await import('@centrecut/energy');",
  'packages/protocol/src/energy.ts': "import type { Case } from '@centrecut/energy';\nexport type Planning = Case;",
  'packages/protocol/src/inline.ts': "export type Planning = import('@centrecut/energy').Case;",
  'packages/verify/src/engine.ts': "export * from '@centrecut/benders';",
  'packages/verify/src/solver.ts': "export * from 'highs';",
  'packages/program/src/by-path.ts': "export * from '../../lp/src/index.ts';",
  'packages/unlisted/src/index.ts': "export * from '@centrecut/lp';",
};
const ALLOWED = {
  'packages/verify/src/program.ts': "export * from '@centrecut/program';",
  'packages/lp/src/solver.ts': "export * from 'highs';",
};

test('the linter fails each forbidden import, and no other', async () => {
  const folder = scratchFolder();
  for (const [path, code] of Object.entries({ ...FORBIDDEN, ...ALLOWED })) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), code);
  }
  const args = [join(ROOT, 'node_modules/oxlint/bin/oxlint'), '-c', join(ROOT, '.oxlintrc.json'), '-f', 'json'];
  const { status, stdout } = await startProcess(process.execPath, args, folder).ended;
  const found = JSON.parse(stdout).diagnostics.map(({ filename, code }) => `${filename} ${code}`);
  expect(found.sort()).toEqual(
    Object.keys(FORBIDDEN)
      .map((path) => `${path} layers(imports)`)
      .sort(),
  );
  expect(status).toBe(1);
});

test('every workspace has a layer, and imports only those above it', () => {
  const names = Object.keys(LAYERS);
  expect(names.toSorted()).toEqual(['packages', 'services'].flatMap((kind) => readdirSync(join(ROOT, kind))).sort());
  const upward = names.filter((name, k) => LAYERS[name].some((other) => names.indexOf(other) >= k));
  expect(upward).toEqual([]);
});

const FOLDERS = {
  cli: 'terminal flags run commands assess cluster ampl .',
  benders: `generated tuning.ts settings.ts context.ts transforms threads cuts mip progress results master centre oracles
    undecomposed checkpoints loop integers polish stages chains .`,
};

test.each(Object.keys(FOLDERS))('the folders of %s import only those before them', (name) => {
  const order = FOLDERS[name].split(/\s+/);
  const source = join(ROOT, 'packages', name, 'src');
  const files = readdirSync(source, { recursive: true, encoding: 'utf8' }).filter((file) =>
    /(?<!test)\.ts$/.test(file),
  );
  const rank = (file: string) => order.indexOf(order.includes(file) ? file : dirname(file));
  const upward = files.flatMap((file) =>
    [...readFileSync(join(source, file), 'utf8').matchAll(/'(\.\.?\/.*\.ts)'/g)]
      .filter(([, path]) => rank(join(dirname(file), path)) > rank(file))
      .map(([, path]) => `${file} imports ${path}`),
  );
  expect([...files.filter((file) => rank(file) < 0), ...upward]).toEqual([]);
});
