// AssemblyScript, compiled to WebAssembly with SIMD by scripts/build-assembly.js.
// A page is four cuts' slopes, one after another, each `bytes` long (a multiple of 16).

/** out[i] = row i · vector, for the four rows of a page. */
export function pageTimes(page: usize, bytes: usize, vector: usize, out: usize): void {
  let a = f64x2.splat(0),
    b = a,
    c = a,
    d = a;
  const second = page + bytes,
    third = second + bytes,
    fourth = third + bytes;
  for (let k: usize = 0; k < bytes; k += 16) {
    const v = v128.load(vector + k);
    a = f64x2.add(a, f64x2.mul(v, v128.load(page + k)));
    b = f64x2.add(b, f64x2.mul(v, v128.load(second + k)));
    c = f64x2.add(c, f64x2.mul(v, v128.load(third + k)));
    d = f64x2.add(d, f64x2.mul(v, v128.load(fourth + k)));
  }
  v128.store(out, f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3)));
  v128.store(out + 16, f64x2.add(v128.shuffle<f64>(c, d, 0, 2), v128.shuffle<f64>(c, d, 1, 3)));
}

/** sum += Σ weights[i] × row i. */
export function addRows(page: usize, bytes: usize, weights: usize, sum: usize): void {
  const a = v128.load64_splat(weights),
    b = v128.load64_splat(weights + 8);
  const c = v128.load64_splat(weights + 16),
    d = v128.load64_splat(weights + 24);
  const second = page + bytes,
    third = second + bytes,
    fourth = third + bytes;
  for (let k: usize = 0; k < bytes; k += 16) {
    const front = f64x2.add(f64x2.mul(a, v128.load(page + k)), f64x2.mul(b, v128.load(second + k)));
    const back = f64x2.add(f64x2.mul(c, v128.load(third + k)), f64x2.mul(d, v128.load(fourth + k)));
    v128.store(sum + k, f64x2.add(v128.load(sum + k), f64x2.add(front, back)));
  }
}

/** sum += Σ weights[i] × (row i − mean)², entry by entry. */
export function addSquares(page: usize, bytes: usize, weights: usize, mean: usize, sum: usize): void {
  for (let i: usize = 0; i < 4; i++) {
    const weight = v128.load64_splat(weights + 8 * i);
    const row = page + i * bytes;
    for (let k: usize = 0; k < bytes; k += 16) {
      const off = f64x2.sub(v128.load(row + k), v128.load(mean + k));
      v128.store(sum + k, f64x2.add(v128.load(sum + k), f64x2.mul(weight, f64x2.mul(off, off))));
    }
  }
}
