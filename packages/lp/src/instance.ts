import loadHighs, { type Highs } from 'highs';
import { messageOf, RunError, type LinearProgram } from '@centrecut/program';
import { LpModel, modelData, type LpOptions } from './model.ts';

/** HiGHS aborted, most often for want of memory. Every model of its instance is gone. */
export class InstanceLostError extends RunError {
  override readonly name = 'InstanceLostError';
}

/** The most that one instance can address. */
export const INSTANCE_BYTES = 2 ** 31;

/** As far as HiGHS allows, it neither drops small numbers nor takes large ones for infinite. */
const AS_GIVEN = { small_matrix_value: 1e-12, large_matrix_value: 1e100, infinite_bound: 1e100, infinite_cost: 1e100 };

/** On hard numbers HiGHS can cycle for ever. These are far beyond what any solve that ends has needed. */
function iterationLimits({ cost, rowLower }: LinearProgram): LpOptions {
  const size = cost.length + rowLower.length;
  return { simplex_iteration_limit: Math.min(1e4 + 40 * size, 2e9), ipm_iteration_limit: 1000 };
}

/** One copy of HiGHS with a memory of its own, which its models share and which never shrinks. */
export class LpInstance {
  lost = false;

  private constructor(private readonly highs: Highs) {}

  static async load(): Promise<LpInstance> {
    // Standard output belongs to --json, and an abort reaches us as an exception.
    const silent = (): void => {};
    // With nothing else to wait for, Node would go on from here only after compiling all that the first solve makes hot.
    const busy = setInterval(() => {}, 1000);
    try {
      return new LpInstance(await loadHighs({ print: silent, printErr: silent }));
    } finally {
      clearInterval(busy);
    }
  }

  get memoryBytes(): number {
    return this.highs.memoryBytes;
  }

  create(program: LinearProgram, options: LpOptions = {}, offset = 0): LpModel {
    return this.guard(() => {
      const model = this.highs.createModel();
      try {
        model.options.set({ ...AS_GIVEN, ...iterationLimits(program), output_flag: false, ...options });
        model.passModel({ ...modelData(program), offset });
      } catch (error) {
        model.dispose();
        throw error;
      }
      return new LpModel(model, this);
    });
  }

  /** Runs `use` on a model that is freed afterwards: garbage collection never frees one. */
  with<T>(program: LinearProgram, options: LpOptions, use: (model: LpModel) => T): T {
    const model = this.create(program, options);
    try {
      return use(model);
    } finally {
      model.dispose();
    }
  }

  /** Turns HiGHS's exceptions into ours. An aborted instance may look alive, so it is never used again. */
  guard<T>(call: () => T): T {
    if (this.lost) throw new InstanceLostError('HiGHS aborted earlier.');
    try {
      return call();
    } catch (error) {
      if (error instanceof RunError) throw error;
      if (error instanceof Error && error.name.startsWith('Highs')) throw new RunError(`HiGHS: ${error.message}`);
      this.lost = true;
      throw new InstanceLostError(`HiGHS aborted, probably at its limit of 2 GiB of memory (${messageOf(error)}).`);
    }
  }
}

let shared: Promise<LpInstance> | undefined;

/** This thread's common instance, replaced once it is lost. */
export async function sharedInstance(): Promise<LpInstance> {
  const instance = await (shared ??= LpInstance.load());
  return instance.lost ? (shared = LpInstance.load()) : instance;
}
