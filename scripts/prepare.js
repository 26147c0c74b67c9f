// Builds all that is shipped. npm runs this after installing, before packing, and on the first `npx centrecut` in a
// checkout, where building again would only delay the command and take dist/ from under others that are running.
import { existsSync } from 'node:fs';

if (process.env.npm_command !== 'exec' || !existsSync(new URL('../dist/cli.js', import.meta.url))) {
  await import('./build.js');
  await import('./build-types.js');
}
