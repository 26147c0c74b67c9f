import { createHash } from 'node:crypto';
import { bytesOf } from './pack.ts';
import { fieldValues, MATRIX_FIELDS, PATCH_FIELDS, type Block, type Patch, type Template } from './program.ts';

type Numbers = Float64Array | Int32Array | Uint8Array;

function shapeArrays(data: Template): Numbers[] {
  const sparsity = MATRIX_FIELDS.flatMap((field) => [data[field].starts, data[field].indices]);
  return data.integer ? [...sparsity, data.integer] : sparsity;
}

function sameShape(a: Template, b: Template): boolean {
  const others = shapeArrays(b);
  return (
    shapeArrays(a).every((array, k) => Buffer.compare(bytesOf(array), bytesOf(others[k])) === 0) &&
    a.outputNames.every((name, k) => name === b.outputNames[k])
  );
}

/** Turns complete blocks into templates and patches, keeping each distinct array once. */
export class TemplateStore {
  readonly templates: Template[] = [];
  private readonly bySize = new Map<string, number[]>();
  private readonly byContent = new Map<string, Numbers>();

  /** The first block of each sparsity becomes the template of all the later ones. */
  add(data: Template): Pick<Block, 'template' | 'patches'> {
    const size = [data.cost.length, data.coupling.numCols, ...shapeArrays(data).map((array) => array.length)].join();
    const candidates = this.bySize.get(size) ?? [];
    const template = candidates.find((index) => sameShape(this.templates[index], data));
    if (template === undefined) {
      this.bySize.set(size, [...candidates, this.templates.length]);
      return { template: this.templates.push(data) - 1, patches: {} };
    }
    const patches: Block['patches'] = {};
    for (const field of PATCH_FIELDS) {
      const patch = this.difference(fieldValues(this.templates[template], field), fieldValues(data, field));
      if (patch) patches[field] = patch;
    }
    return { template, patches };
  }

  /** The stored array with this content. */
  intern<T extends Numbers>(array: T): T {
    const key = array.constructor.name + createHash('sha256').update(bytesOf(array)).digest('base64');
    const known = this.byContent.get(key);
    if (!known) this.byContent.set(key, array);
    return (known ?? array) as T;
  }

  private difference(base: Float64Array, values: Float64Array): Patch | undefined {
    let count = 0;
    for (let k = 0; k < base.length; k++) if (base[k] !== values[k]) count++;
    if (count === 0) return undefined;
    if (3 * count >= 2 * base.length) return { values: this.intern(values) };
    const at = new Int32Array(count);
    const changed = new Float64Array(count);
    for (let k = 0, next = 0; next < count; k++) {
      if (base[k] === values[k]) continue;
      at[next] = k;
      changed[next++] = values[k];
    }
    return { at: this.intern(at), values: this.intern(changed) };
  }
}
