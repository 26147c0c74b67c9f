import { InputError, type Problem } from '@centrecut/program';
import type { Input } from './inputs/input.ts';

/** A problem that is ready to solve, from `load` or `build`. */
export interface Model {
  readonly name: string;
  /** What is legal but probably wrong. */
  readonly warnings: readonly Problem[];
}

// The program's layout serves the solver and may change, so callers hold only a handle to it.
const inputs = new WeakMap<Model, Input>();

export function modelOf(input: Input): Model {
  const model = Object.freeze({ name: input.program.name, warnings: input.warnings });
  inputs.set(model, input);
  return model;
}

export function inputOf(model: Model): Input {
  const input = inputs.get(model);
  if (!input) throw new InputError('This is not a model. Pass what build() returns, or what load() resolves to.');
  return input;
}
