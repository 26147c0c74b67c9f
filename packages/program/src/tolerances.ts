// Every tolerance on which a result rests. Each is relative to the terms of the sum that it judges, never to the
// largest number in the program, so that a penalty in one place cannot hide an error in another.

/** A sum within this share of its own terms is rounding, and counts as zero. */
export const ROUNDING = 1e-13;

/** Taken off a proven bound, as a share of its terms, for the rounding in their products. */
export const ROUNDING_ALLOWANCE = 4 * Number.EPSILON;

/**
 * A reduced cost that leans on a missing or far bound counts as zero within this share of its column's terms. The bound
 * is then exact for a program whose numbers in that column differ by no more than this share.
 */
export const DUAL_TOLERANCE = 1e-10;

/** A plan may break a row by this share of the row's terms, or of 1 in scaled units where they are smaller. */
export const FEASIBILITY_TOLERANCE = 1e-9;

/** The master's points are finer, or a block could reject a point that its feasibility cut cannot move. */
export const MASTER_FEASIBILITY_TOLERANCE = 1e-11;

/** An LP counts as solved where its cost and its multipliers' bound agree to this share of the cost's terms. */
export const OPTIMALITY_TOLERANCE = 1e-9;

/** A bound may pass the best plan's cost by this share of it, as plans hold only to their tolerance. More is a fault. */
export const CONTRADICTION = 1e-7;

/** Double precision leaves no smaller gap to prove. */
export const SMALLEST_GAP = 1e-9;

/** In scaled units, a bound this far out most likely stands for "none". It is left out until it proves to matter. */
export const FAR_BOUND = 2 ** 29;
