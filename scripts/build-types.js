// Rolls the library's declarations into dist/index.d.ts, which then needs none of the private workspaces.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { tsImport } from 'tsx/esm/api';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const folder = mkdtempSync(resolve('dist', 'declarations-'));
const entry = join(folder, 'packages/api/src/library.d.ts');

function emitDeclarations() {
  const compilerOptions = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: resolve('.'),
    outDir: folder,
    paths: { '@centrecut/*': [resolve('packages/*/src/index.ts')] },
  };
  const project = join(folder, 'tsconfig.json');
  writeFileSync(
    project,
    JSON.stringify({
      extends: resolve('tsconfig.json'),
      compilerOptions,
      include: [resolve('packages/api/src/library.ts')],
    }),
  );
  // A private file that has no declaration must not fail an install. Rolling up fails if a public one is missing.
  spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '--project', project], { stdio: 'inherit' });
}

/** Writes out the option types that follow from a schema, so that an editor shows each option's meaning. */
async function spellOutOptions() {
  const { isChoice, ruleOf } = await tsImport('../packages/program/src/option-schema.ts', import.meta.url);
  const members = (schema) => `{\n${Object.entries(schema).map(member).join('')}}`;
  const member = ([name, option]) => {
    const isNested = typeof option.takes === 'object' && !isChoice(option.takes);
    const comment = `/** ${option.meaning}.${option.default ? ` @defaultValue ${option.default}` : ''} */`;
    return `    ${comment}\n    ${name}?: ${isNested ? members(option.takes) : ruleOf(option).type};\n`;
  };
  for (const name of ['program', 'api']) {
    const schemas = await tsImport(`../packages/${name}/src/options.ts`, import.meta.url);
    const file = join(folder, `packages/${name}/src/options.d.ts`);
    const spelt = readFileSync(file, 'utf8').replace(
      /type (\w+) = OptionsOf<typeof (\w+)>;/g,
      (_, type, schema) => `interface ${type} ${members(schemas[schema])}`,
    );
    writeFileSync(file, spelt);
  }
}

function rollUp() {
  const compilerOptions = {
    module: 'preserve',
    moduleResolution: 'bundler',
    target: 'es2023',
    lib: ['es2023'],
    types: ['node'],
    skipLibCheck: true,
    paths: { '@centrecut/*': [join(folder, 'packages/*/src/index.d.ts')] },
  };
  const config = ExtractorConfig.prepare({
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: entry,
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      dtsRollup: { enabled: true, untrimmedFilePath: resolve('dist/index.d.ts') },
      newlineKind: 'lf',
    },
    packageJsonFullPath: resolve('package.json'),
  });
  return Extractor.invoke(config, { localBuild: true }).succeeded;
}

try {
  emitDeclarations();
  await spellOutOptions();
  process.exitCode = rollUp() ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
