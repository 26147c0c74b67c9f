// Every allowance that the verifier makes. docs/certificate.md explains them.

/** A row may miss its bound by this share of its own terms. */
export const FEASIBILITY = 1e-6;

/** A row that holds only rounding dust may miss by this share of what a typical row holds, in like units. */
export const DUST = 1e-9;

/** A reduced cost within this share of its column's own terms counts as zero, where its bound stands for "none". */
export const NEGLIGIBLE_REDUCED_COST = 1e-9;

/** A bound of this size or more stands for "none". */
export const FAR_BOUND = 1e9;

/** A reported cost or bound may differ from the recomputed one by this share of it, plus `ABSOLUTE`. */
export const AGREEMENT = 1e-7;

/** In the objective's own units. */
export const ABSOLUTE = 1e-9;
