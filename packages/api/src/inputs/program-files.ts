import { readProgramFiles } from '@centrecut/formats';
import type { Input, LoadOptions } from './input.ts';

export function programFilesInput(path: string, { samples, seed }: LoadOptions): Input {
  const { format, xpansion, ...input } = readProgramFiles(path, { samples, seed });
  return { ...input, legend: { formatVersion: 1, kind: format, name: input.program.name, xpansion } };
}
