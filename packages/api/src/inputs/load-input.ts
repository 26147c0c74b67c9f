import { existsSync } from 'node:fs';
import { InputError } from '@centrecut/program';
import type { Input, LoadOptions } from './input.ts';

export async function loadInput(path: string, _options: LoadOptions = {}): Promise<Input> {
  const message = existsSync(path) ? 'Centrecut does not recognise this input.' : 'There is no such file or folder.';
  throw new InputError(message, { file: path });
}
