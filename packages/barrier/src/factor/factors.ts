import { assemblyLoader } from '@centrecut/lp';
import { bytesOf, NumberList } from '@centrecut/program';
import assembly from '../generated/assembly.ts';
import { entryAt, WIDEST, type Layout } from './layout.ts';

/** Arrays are passed by their addresses. */
interface Exports {
  doubles(length: number): number;
  integers(length: number): number;
  open(...sizesAndArrays: number[]): void;
  factor(): void;
  forward(x: number): void;
  backward(x: number): void;
}

const instantiate = assemblyLoader<Exports>(assembly);
/** AssemblyScript's largest array is 1 GiB. */
export const MOST_VALUES = 2 ** 27 - 16;

/** For each single in turn, where the product of each pair of its entries goes. */
function targetsOf(layout: Layout): Int32Array {
  const { singles, rowStarts, rows } = layout;
  const targets = new NumberList(Int32Array);
  for (let s = 0; s < singles; s++) {
    for (let a = rowStarts[s] + 1; a < rowStarts[s + 1]; a++)
      for (let b = a; b < rowStarts[s + 1]; b++) targets.push(entryAt(layout, rows[a], rows[b]));
  }
  return targets.toArray();
}

/** A quasi-definite matrix, factored in place. The arithmetic is in ../../assembly. */
export class Factors {
  /** The matrix before `factor`, as `entryAt` places it. */
  readonly values: Float64Array;
  /** By place: the right-hand side before `forward`, and the solution after `backward`. */
  readonly vector: Float64Array;
  private readonly wasm = instantiate();

  /** `signs` are those of the pivots, by place. */
  constructor(layout: Layout, signs: Float64Array) {
    const { wasm } = this;
    const { singles, eliminated, firsts, rowStarts, rows, valueStarts, supernodeOf } = layout;
    const put = (array: Float64Array | Int32Array): number => {
      const address = (array instanceof Float64Array ? wasm.doubles(array.length) : wasm.integers(array.length)) >>> 0;
      new Uint8Array(wasm.memory.buffer, address).set(bytesOf(array));
      return address;
    };
    let tallest = 0;
    for (let s = singles; s < eliminated; s++) tallest = Math.max(tallest, rowStarts[s + 1] - rowStarts[s]);
    const lists = [firsts, rowStarts, rows, new Int32Array(valueStarts), targetsOf(layout), supernodeOf, signs].map(
      put,
    );
    const count = valueStarts[eliminated + 1];
    // Tiles read a little past the end.
    const [values, vector] = [wasm.doubles(count + 4) >>> 0, wasm.doubles(signs.length) >>> 0];
    wasm.open(singles, eliminated, tallest, WIDEST, ...lists, values);
    this.values = new Float64Array(wasm.memory.buffer, values, count);
    this.vector = new Float64Array(wasm.memory.buffer, vector, signs.length);
  }

  factor(): void {
    this.wasm.factor();
  }

  forward(): void {
    this.wasm.forward(this.vector.byteOffset);
  }

  backward(): void {
    this.wasm.backward(this.vector.byteOffset);
  }
}
