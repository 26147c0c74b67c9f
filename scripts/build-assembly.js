// Compiles each package's assembly/ folder to WebAssembly. That takes seconds, so it is cached by the sources' hash.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const FLAGS = ['-O3', '--enable=simd', '--runtime=stub', '--noAssert', '--uncheckedBehavior=always', '--use=abort='];

/** Writes a module whose default export is the WebAssembly in base 64. */
async function compile(folder, stamp) {
  const target = `${folder}/src/generated/assembly.ts`;
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(stamp)) return;
  const { default: asc } = await import('assemblyscript/asc');
  const written = new Map();
  // --debug keeps the functions' names, for profiles.
  const args = [`${folder}/assembly/index.ts`, ...FLAGS, '--debug', '--outFile=out.wasm'];
  const { error } = await asc.main(args, {
    writeFile: (name, bytes) => written.set(name, bytes),
    stderr: process.stderr,
  });
  if (error) throw error;
  mkdirSync(`${folder}/src/generated`, { recursive: true });
  writeFileSync(target, `${stamp}export default '${Buffer.from(written.get('out.wasm')).toString('base64')}';\n`);
}

export async function buildAssembly() {
  const folders = readdirSync('packages')
    .map((name) => `packages/${name}`)
    .filter((folder) => existsSync(`${folder}/assembly`));
  const hash = createHash('sha256').update(FLAGS.join());
  for (const folder of folders)
    for (const file of readdirSync(`${folder}/assembly`)) hash.update(readFileSync(`${folder}/assembly/${file}`));
  const stamp = `// ${hash.digest('hex')}\n`;
  for (const folder of folders) if (existsSync(`${folder}/assembly/index.ts`)) await compile(folder, stamp);
}
