// Bundles the workspaces into dist/. Runtime dependencies stay external: several read files beside their own code.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildAssembly } from './build-assembly.js';
import { buildPage } from './build-page.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const entries = {
  cli: 'packages/cli/src/main.ts',
  index: 'packages/api/src/library.ts',
  'block-thread': 'packages/blocks/src/thread-main.ts',
  'bound-thread': 'packages/benders/src/bound-thread-main.ts',
  'barrier-thread': 'packages/barrier/src/thread-main.ts',
  'job-thread': 'services/coordinator/src/job-thread-main.ts',
};

await buildAssembly();
rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies),
  logLevel: 'warning',
});
await buildPage();
