import type { Kernel, Sides } from './kernel.ts';
import type { Steps } from './steps.ts';

/** Of a first guess at the slacks or the multipliers: by how much it is on the wrong side at worst, and Σ squares. */
export interface Spread {
  worst: number;
  squares: number;
}

export type Spreads = Record<keyof Steps, Spread> & { sides: number };

/** Sets up the least change that meets the rows, or the least reduced costs. The residuals must be the bare ones. */
export function aimAtFit({ signs, residuals, vector, diagonal, rows }: Kernel, primal: boolean): void {
  vector.fill(0);
  for (let place = 0; place < diagonal.length; place++)
    if (signs[place] > 0 === primal) vector[place] = residuals[place];
  for (let k = 0; k < rows.places.length; k++) if (rows.own[k] * vector[rows.places[k]] < 0) vector[rows.places[k]] = 0;
}

export function takeFit({ signs, point, vector }: Kernel, primal: boolean): void {
  for (let place = 0; place < point.length; place++) if (signs[place] < 0 === primal) point[place] += vector[place];
}

/** Visits each side with the slack and the multiplier that the fits imply, which may be negative, and its level. */
function eachSide(
  { columns, rows, point, residuals, given }: Kernel,
  visit: (sides: Sides, k: number, slack: number, dual: number, level: number) => void,
): void {
  for (let k = 0; k < columns.places.length; k++) {
    const place = columns.places[k];
    const sense = columns.own[k];
    visit(columns, k, sense * (point[place] - columns.origins[k]), sense * residuals[place], point[place]);
  }
  for (let k = 0; k < rows.places.length; k++) {
    const place = rows.places[k];
    visit(rows, k, -rows.own[k] * residuals[place], rows.own[k] * point[place], given[place] - residuals[place]);
  }
}

export function spreadsOf(kernel: Kernel): Spreads {
  const [primal, dual] = [0, 0].map(() => ({ worst: 0, squares: 0 }));
  eachSide(kernel, (_, __, slack, multiplier, level) => {
    primal.worst = Math.max(primal.worst, -slack);
    primal.squares += level * level;
    dual.worst = Math.max(dual.worst, -multiplier);
    dual.squares += multiplier * multiplier;
  });
  return { primal, dual, sides: kernel.columns.places.length + kernel.rows.places.length };
}

/** Moves every slack and every multiplier this far inside (Mehrotra, 1992). */
export function moveInside(kernel: Kernel, room: Steps): void {
  eachSide(kernel, (sides, k, fittedSlack, fittedDual) => {
    const sense = sides.own[k];
    const slack = Math.max(fittedSlack, 0) + room.primal;
    // A bound that is far away must not outweigh the others.
    const dual = ((Math.max(fittedDual, 0) + room.dual) * room.primal) / slack;
    const isRow = sides === kernel.rows;
    sides.own[k] = sense * (isRow ? dual : slack);
    sides.other[k] = sense * (isRow ? slack : dual);
    if (isRow) kernel.point[sides.places[k]] = sides.own[k];
  });
}
