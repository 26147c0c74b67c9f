// SIMD over pages. A page holds four cuts' slopes, four columns at a time: the first cut's four, then the second's…
// `quads` counts such sets of four columns.
import { Doubles, pairAt } from '../../program/assembly/lists';

export const PAGE_CUTS = 4;
/** Bytes of a quad in doubles, and in singles. */
const WIDE: usize = 128;
export const NARROW: usize = 64;

/** Where a cut's slope lies in its page, in doubles. */
export function placeInPage(cut: i32, column: i32): i32 {
  return ((column >> 2) << 4) + ((cut & 3) << 2) + (column & 3);
}

function sumOfLanes(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}

function plusRow(sum: v128, at: usize, front: v128, back: v128): v128 {
  return f64x2.add(sum, f64x2.add(f64x2.mul(front, v128.load(at)), f64x2.mul(back, v128.load(at, 16))));
}

/** out[first + i] = cut i · vector. */
export function pageTimes(page: Doubles, vector: Doubles, quads: i32, out: Doubles, first: i32): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let q = 0, at = pairAt(page, 0); q < quads; q++, at += WIDE) {
    const front = v128.load(pairAt(vector, 4 * q));
    const back = v128.load(pairAt(vector, 4 * q), 16);
    a = plusRow(a, at, front, back);
    b = plusRow(b, at + 32, front, back);
    c = plusRow(c, at + 64, front, back);
    d = plusRow(d, at + 96, front, back);
  }
  out[first] = sumOfLanes(a);
  out[first + 1] = sumOfLanes(b);
  out[first + 2] = sumOfLanes(c);
  out[first + 3] = sumOfLanes(d);
}

function addMixture(to: usize, at: usize, a: v128, b: v128, c: v128, d: v128): void {
  const front = f64x2.add(f64x2.mul(a, v128.load(at)), f64x2.mul(b, v128.load(at, 32)));
  const back = f64x2.add(f64x2.mul(c, v128.load(at, 64)), f64x2.mul(d, v128.load(at, 96)));
  v128.store(to, f64x2.add(v128.load(to), f64x2.add(front, back)));
}

/** sum += Σ weights[first + i] × cut i. */
export function addPage(page: Doubles, weights: Doubles, first: i32, quads: i32, sum: Doubles): void {
  const a = f64x2.splat(weights[first]);
  const b = f64x2.splat(weights[first + 1]);
  const c = f64x2.splat(weights[first + 2]);
  const d = f64x2.splat(weights[first + 3]);
  for (let q = 0, at = pairAt(page, 0); q < quads; q++, at += WIDE) {
    inline.always(addMixture(pairAt(sum, 4 * q), at, a, b, c, d));
    inline.always(addMixture(pairAt(sum, 4 * q) + 16, at + 16, a, b, c, d));
  }
}

/** Writes four singles, and returns their squares. */
function deviate(at: usize, mean: usize, scale: v128, to: usize): v128 {
  const front = f32x4.demote_f64x2_zero(f64x2.mul(scale, f64x2.sub(v128.load(at), v128.load(mean))));
  const back = f32x4.demote_f64x2_zero(f64x2.mul(scale, f64x2.sub(v128.load(at, 16), v128.load(mean, 16))));
  const four = v128.shuffle<f64>(front, back, 0, 2);
  v128.store(to, four);
  return f32x4.mul(four, four);
}

/** Writes scales[first + i] × (cut i − mean) as a page of singles, and adds each column's squares to `squares`. */
export function writeDeviations(
  page: Doubles,
  mean: Doubles,
  scales: Doubles,
  first: i32,
  quads: i32,
  to: usize,
  squares: usize,
): void {
  const a = f64x2.splat(scales[first]);
  const b = f64x2.splat(scales[first + 1]);
  const c = f64x2.splat(scales[first + 2]);
  const d = f64x2.splat(scales[first + 3]);
  for (let q = 0, at = pairAt(page, 0); q < quads; q++, at += WIDE, to += NARROW, squares += 16) {
    const centre = pairAt(mean, 4 * q);
    let sum = v128.load(squares);
    sum = f32x4.add(sum, inline.always(deviate(at, centre, a, to)));
    sum = f32x4.add(sum, inline.always(deviate(at + 32, centre, b, to + 16)));
    sum = f32x4.add(sum, inline.always(deviate(at + 64, centre, c, to + 32)));
    v128.store(squares, f32x4.add(sum, inline.always(deviate(at + 96, centre, d, to + 48))));
  }
}

/** The sum of the lanes, in every lane. */
function spreadSum(a: v128): v128 {
  const pairs = f32x4.add(a, v128.shuffle<f32>(a, a, 1, 0, 3, 2));
  return f32x4.add(pairs, v128.shuffle<f32>(pairs, pairs, 2, 3, 0, 1));
}

/** sum += Pᵀ·P·vector, for a page P of singles. */
export function addGramTimes(page: usize, vector: usize, quads: i32, sum: usize): void {
  const end = page + NARROW * usize(quads);
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at = page; at < end; at += NARROW, vector += 16) {
    const four = v128.load(vector);
    a = f32x4.add(a, f32x4.mul(four, v128.load(at)));
    b = f32x4.add(b, f32x4.mul(four, v128.load(at, 16)));
    c = f32x4.add(c, f32x4.mul(four, v128.load(at, 32)));
    d = f32x4.add(d, f32x4.mul(four, v128.load(at, 48)));
  }
  a = spreadSum(a);
  b = spreadSum(b);
  c = spreadSum(c);
  d = spreadSum(d);
  for (let at = page; at < end; at += NARROW, sum += 16) {
    const front = f32x4.add(f32x4.mul(a, v128.load(at)), f32x4.mul(b, v128.load(at, 16)));
    const back = f32x4.add(f32x4.mul(c, v128.load(at, 32)), f32x4.mul(d, v128.load(at, 48)));
    v128.store(sum, f32x4.add(v128.load(sum), f32x4.add(front, back)));
  }
}
