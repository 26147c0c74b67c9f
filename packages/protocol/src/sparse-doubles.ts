/** Doubles without their zeros, which are over half of all slopes and row duals. */
export interface SparseDoubles {
  count: number;
  /** A bit for each double, the lowest bit of each byte first. */
  nonzero: Uint8Array;
  values: Float64Array;
}

/** A negative zero is kept, so that the doubles come back bit for bit. */
export function dropZeros(doubles: Float64Array): SparseDoubles {
  const nonzero = new Uint8Array(Math.ceil(doubles.length / 8));
  const values = new Float64Array(doubles.length);
  let kept = 0;
  for (let k = 0; k < doubles.length; k++) {
    if (Object.is(doubles[k], 0)) continue;
    nonzero[k >> 3] |= 1 << (k & 7);
    values[kept++] = doubles[k];
  }
  return { count: doubles.length, nonzero, values: values.subarray(0, kept) };
}

/** Throws where the three do not fit together. */
export function restoreZeros({ count, nonzero, values }: SparseDoubles): Float64Array {
  if (nonzero.length !== Math.ceil(count / 8)) throw new Error('its count of numbers is wrong');
  const doubles = new Float64Array(count);
  let taken = 0;
  for (let byte = 0; byte < nonzero.length; byte++) {
    for (let bits = nonzero[byte]; bits !== 0; bits &= bits - 1) {
      doubles[8 * byte + 31 - Math.clz32(bits & -bits)] = values[taken++];
    }
  }
  if (taken !== values.length) throw new Error('its count of nonzero numbers is wrong');
  return doubles;
}
