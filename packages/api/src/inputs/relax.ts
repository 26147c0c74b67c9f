import type { LinearProgram, Program } from '@centrecut/program';
import type { Input } from './input.ts';

function continuous<Part extends LinearProgram>(part: Part): Part {
  const copy = { ...part };
  delete copy.integer;
  return copy;
}

/** The program with every integer variable continuous. */
export function relaxed(program: Program): Program {
  return { ...program, master: continuous(program.master), templates: program.templates.map(continuous) };
}

export function relaxedInput(input: Input): Input & { isRelaxed: true } {
  return { ...input, program: relaxed(input.program), isRelaxed: true };
}
