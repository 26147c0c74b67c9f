// Dense arithmetic on a supernode's panel, which is stored by columns. Arguments of type usize are addresses.

export function at(address: usize, index: i32): usize {
  return address + (usize(index) << 3);
}

/** target -= factor × source. */
export function subtract(target: usize, source: usize, factor: f64, count: i32): void {
  const both = f64x2.splat(factor);
  const end = usize(count & ~1) << 3;
  for (let k: usize = 0; k < end; k += 16)
    v128.store(target + k, f64x2.sub(v128.load(target + k), f64x2.mul(both, v128.load(source + k))));
  if (count & 1) store<f64>(target + end, load<f64>(target + end) - factor * load<f64>(source + end));
}

/** As `subtract`, for four sources that lie `height` apart, with their factors in a row. */
export function subtractFour(target: usize, source: usize, height: i32, factors: usize, count: i32): void {
  const b = at(source, height);
  const c = at(b, height);
  const d = at(c, height);
  const f0 = v128.load64_splat(factors);
  const f1 = v128.load64_splat(factors, 8);
  const f2 = v128.load64_splat(factors, 16);
  const f3 = v128.load64_splat(factors, 24);
  const end = usize(count) << 3;
  for (let k: usize = 0; k < end; k += 16) {
    const first = f64x2.add(f64x2.mul(f0, v128.load(source + k)), f64x2.mul(f1, v128.load(b + k)));
    const second = f64x2.add(f64x2.mul(f2, v128.load(c + k)), f64x2.mul(f3, v128.load(d + k)));
    const rest = f64x2.sub(v128.load(target + k), f64x2.add(first, second));
    if (k + 8 < end) v128.store(target + k, rest);
    else store<f64>(target + k, f64x2.extract_lane(rest, 0));
  }
}

export function product(a: usize, b: usize, count: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  const end = usize(count & ~3) << 3;
  for (let k: usize = 0; k < end; k += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(a + k), v128.load(b + k)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(a + k, 16), v128.load(b + k, 16)));
  }
  even = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (let k = count & ~3; k < count; k++) sum += load<f64>(at(a, k)) * load<f64>(at(b, k));
  return sum;
}

/** Copies `count` rows of a panel into tiles of four rows, each tile column after column. The last tile's rest is junk. */
export function packTiles(tiles: usize, panel: usize, height: i32, width: i32, count: i32): void {
  for (let row = 0; row < count; row += 4) {
    for (let k = 0, source = at(panel, row); k < width; k++, source = at(source, height), tiles += 32) {
      v128.store(tiles, v128.load(source));
      v128.store(tiles, v128.load(source, 16), 16);
    }
  }
}

/** The products of `count` tiles with the tile `other`, as four columns that lie `stride` apart. */
export function multiplyTiles(result: usize, stride: i32, tiles: usize, count: i32, other: usize, width: i32): void {
  const end = other + (usize(width) << 5);
  const zero = f64x2.splat(0);
  for (let tile = 0; tile < count; tile++, result += 32) {
    let low0 = zero;
    let low1 = zero;
    let low2 = zero;
    let low3 = zero;
    let high0 = zero;
    let high1 = zero;
    let high2 = zero;
    let high3 = zero;
    for (let factors = other; factors < end; factors += 32, tiles += 32) {
      const low = v128.load(tiles);
      const high = v128.load(tiles, 16);
      let factor = v128.load64_splat(factors);
      low0 = f64x2.add(low0, f64x2.mul(low, factor));
      high0 = f64x2.add(high0, f64x2.mul(high, factor));
      factor = v128.load64_splat(factors, 8);
      low1 = f64x2.add(low1, f64x2.mul(low, factor));
      high1 = f64x2.add(high1, f64x2.mul(high, factor));
      factor = v128.load64_splat(factors, 16);
      low2 = f64x2.add(low2, f64x2.mul(low, factor));
      high2 = f64x2.add(high2, f64x2.mul(high, factor));
      factor = v128.load64_splat(factors, 24);
      low3 = f64x2.add(low3, f64x2.mul(low, factor));
      high3 = f64x2.add(high3, f64x2.mul(high, factor));
    }
    storePair(result, low0, high0);
    storePair(at(result, stride), low1, high1);
    storePair(at(result, 2 * stride), low2, high2);
    storePair(at(result, 3 * stride), low3, high3);
  }
}

function storePair(address: usize, low: v128, high: v128): void {
  v128.store(address, low);
  v128.store(address, high, 16);
}
