// Compiles the centre's SIMD kernels. The compiler takes seconds, so its output is cached by the source's hash.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';

/** The kernels as a module whose default export is their WebAssembly in base 64. */
export async function buildKernels() {
  const source = readFileSync('packages/benders/assembly/kernels.as', 'utf8');
  const stamp = `// ${createHash('sha256').update(source).digest('hex')}\n`;
  const folder = 'packages/benders/src/generated';
  const target = `${folder}/kernels.ts`;
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(stamp)) return;
  const { default: asc } = await import('assemblyscript/asc');
  const options = { optimizeLevel: 3, enable: ['simd'], runtime: 'stub', noAssert: true };
  const { error, stderr, binary } = await asc.compileString(source, options);
  // oxlint-disable-next-line typescript/no-base-to-string -- the compiler's memory stream has its own toString
  if (error) throw new Error(stderr.toString());
  mkdirSync(folder, { recursive: true });
  writeFileSync(target, `${stamp}export default '${Buffer.from(binary).toString('base64')}';\n`);
}
