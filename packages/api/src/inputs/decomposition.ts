import { readDec } from '@centrecut/formats';
import type { Input } from './input.ts';

/** A single file's input, with the blocks that a `.dec` file gives its rows. */
export function withDecomposition(input: Input, file: string): Input {
  const { program } = input;
  const { rowBlocks, warnings } = readDec(file, program.master.rowNames);
  return {
    ...input,
    program: { ...program, hints: { ...program.hints, rowBlocks } },
    warnings: [...input.warnings, ...warnings],
  };
}
