import { dot } from '@centrecut/program';

type Operator = (vector: Float64Array, result: Float64Array) => void;

const MOST_PRODUCTS = 100;
/** Stop once a step gains less than this share of the average gain so far (Nash and Sofer's rule). */
const ENOUGH = 0.1;

/** An approximate solution of H·x = b, for positive definite H, that always has b·x > 0. */
export function conjugateGradients(times: Operator, precondition: Operator, b: Float64Array): Float64Array {
  const size = b.length;
  const x = new Float64Array(size);
  const residual = b.slice();
  const preconditioned = new Float64Array(size);
  const direction = new Float64Array(size);
  const product = new Float64Array(size);
  let previous = Infinity;
  let gained = 0;
  for (let step = 1; step <= MOST_PRODUCTS; step++) {
    precondition(residual, preconditioned);
    const current = dot(residual, preconditioned);
    for (let j = 0; j < size; j++) direction[j] = preconditioned[j] + (current / previous) * direction[j];
    times(direction, product);
    const length = current / dot(direction, product);
    if (!(length > 0 && length < Infinity)) break;
    for (let j = 0; j < size; j++) {
      x[j] += length * direction[j];
      residual[j] -= length * product[j];
    }
    gained += length * current;
    if (step * length * current < ENOUGH * gained) break;
    previous = current;
  }
  return x;
}
