/** The master's own rows, and the blocks behind its feasibility cuts, that cannot all hold. */
export interface Conflict {
  rows: number[];
  blocks: number[];
  columns: number[];
  /** Fractional values would do. */
  integersOnly: boolean;
}

/** A bound has passed the cost of a plan, so something that it rests on is false. */
export interface Contradiction {
  status: 'contradiction';
  evidence: string;
}

/** A limit, or Ctrl-C. */
export interface Interruption {
  status: 'time-limit' | 'iteration-limit' | 'cancelled';
}

/** Why a search ended. */
export type Ending =
  /** The bounds are as close as was asked. */
  | { status: 'optimal' }
  | Interruption
  | { status: 'infeasible'; conflict: Conflict }
  /** The objective falls without limit, if any plan is feasible at all. */
  | { status: 'unbounded'; diagnosis: string }
  /** The bounds are true, but have stopped moving. */
  | { status: 'stalled' }
  | Contradiction;

/** An ending that can be reported. */
export type Conclusion = Exclude<Ending, Contradiction>;

export const OPTIMAL = { status: 'optimal' } as const;
export const STALLED = { status: 'stalled' } as const;
