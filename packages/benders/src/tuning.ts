// The engine's tuned constants. They decide how soon an answer comes, and never whether it is true: the tolerances on
// which results rest are in packages/program/src/tolerances.ts. None is a time, so that runs repeat.

export const LEVEL = {
  /**
   * The level lies this share of the way from the master's optimum to the incumbent's cost. The paper has 0.5.
   * Anything from 0.5 to 0.75 serves, but 0.3 leaves three times the gap after 40 iterations.
   */
  gamma: 0.6,
  /** How far from the last point towards the centre the blocks are solved. The mean of noisy centres is a better plan. */
  step: 0.45,
  /** At a wider gap the last point is too poor to be worth staying near, and the level is set lower. */
  wideGap: 0.3,
  wideGamma: 0.3,
  /** The share of its predicted gain that a point must deliver for the cuts to be trusted all the way to the vertex. */
  trustedGain: 0.99,
  /** The run has stalled once the master's optimum has brought nothing new this many times running. */
  idleIterations: 3,
  /** Or once this many iterations, with new cuts or not, have closed less than this share of the gap. */
  fruitlessIterations: 200,
  leastProgress: 1e-4,
} as const;

export const CENTRE = {
  /** A cap that only a badly conditioned barrier reaches. */
  newtonSteps: 200,
  /** Squared Newton decrements, as shares of the dimension: near enough to tell which way μ must go, */
  roughlyCentred: 0.3,
  /** to serve as the centre (a looser one halves the work here, and doubles the gap), */
  centred: 0.01,
  /** and for the multipliers to prove a good bound. */
  tightlyCentred: 5e-4,
  /** The factor by which the objective's excess over the optimum may miss the level's. Any level near γ serves. */
  levelLeeway: 1.25,
  /**
   * How soon conjugate gradients give up, for a centre and for multipliers: see `NewtonSystem.solve`. At five times
   * these, steep cuts hide the flat directions, and the centre can come to rest 1% above the master's optimum.
   */
  roughSolve: 0.05,
  carefulSolve: 0.02,
  /** The most coordinates that the preconditioner factors exactly. An asset over a few dozen nodes fits. */
  largestCluster: 96,
} as const;

export const MASTER = {
  /** Slopes in one round of cuts, from which solving the master costs more than finding its centre. */
  largeRound: 5000,
  /** With more rounds of cuts than this, a resumed run does not begin by solving a large master whole. */
  fewRounds: 4,
  /** More groups of cuts take fewer iterations, and a slower master. Past this the master costs more than it saves. */
  cutGroups: 256,
  /** Thousands of scenarios often fail for the same few reasons, so a round adds only its deepest feasibility cuts. */
  feasibilityCuts: 200,
  /** A cut leaves HiGHS's model after being slack in this many solves running, */
  idleSolves: 2,
  /** unless all cuts together have fewer entries than this, and cost next to nothing to keep. */
  fewEntries: 5000,
  /** The master is solved to this share of the gap that is asked for. Finer would only cost refinement. */
  accuracy: 0.01,
  /** A large master that is solved beside the blocks is waited for after this many iterations. */
  lag: 4,
} as const;

export const AGGREGATION = {
  /** Each set of aggregated cuts comes from a μ this much smaller than the last, up to so many times in an iteration. */
  muFactor: 3,
  depths: 3,
  newtonSteps: 30,
  /** Newton's method ends once so many steps have not halved the distance. Twenty more would prove no more. */
  idleSteps: 4,
  /** The log's bound is brought up to date once the true gap is thought to be this much smaller. */
  staleGapRatio: 3,
  /** The estimated gap as a share of the one that aggregated cuts prove: at first, and before they are given up on. */
  firstYield: 0.85,
  leastYield: 0.5,
  /** True cuts are added, this often at most, while the proven gap is this much wider than the estimated one. */
  repairs: 3,
  weakRatio: 1.25,
  /** They are those that are highest this share of the way from the centre to the LP's optimum. 1 takes a repair more. */
  repairStep: 0.3,
  /** Where that is not enough, each group gets more aggregated cuts, up to this many. */
  tiers: 8,
  /** The tiers divide a group's weight down to this share of it. What is left joins the last. */
  lastShare: 1 / 256,
} as const;

export const INTEGERS = {
  /** From this many a MIP may take long: it gets a thread, and HiGHS's branch and bound in place of ours. */
  many: 16,
  /** Ours solves each node afresh, so it hands over to HiGHS after this many nodes, or with more entries than this. */
  provenNodes: 300,
  provenEntries: 20_000,
  /** The relaxation is only a start for the integers, and need be no finer than this. */
  relaxedGap: 1e-4,
  /** At this relaxed gap one integer plan is tried, so that a run that is stopped early has a sensible one to show. */
  earlyPlanGap: 0.1,
  /** A choice of integers is left once its own gap is this share of the program's: others may well do better. */
  regionShare: 0.4,
  /**
   * A large master's MIP can take minutes to a fine gap, with no plan to show meanwhile. So it is asked only to narrow
   * the gap to this share, or to this relative gap. Diving and slope scaling on its LP found no better plans sooner.
   */
  costlyShare: 0.6,
  costlyGap: 0.003,
  /** Up to this many entries the undecomposed MIP may take over: HiGHS's own cuts can close a gap that ours do not. */
  undecomposedEntries: 1e6,
  /**
   * When it does, in pivots × entries, of which 3e7 take about a second. The undecomposed MIPs that were measured took
   * 5 to 30 pivots for each row, so waiting for 2 adds less than half to their time.
   */
  work: { pivotsPerRow: 2, least: 6e7, perIteration: 5e5, perIterationEntry: 5 },
} as const;

export const ROUNDING = {
  /** A component with more than this share of the integers is little easier than the whole MIP. */
  largestShare: 0.3,
  /** MIPs for one component at most, and the share of the gap that like components may give away together. */
  rounds: 8,
  gapShare: 0.02,
  /** A missing bound is stood in for at this many times the component's largest value. */
  reach: 10,
  /** In turn, the relaxation and a rounded plan's integers are searched to within these shares of the gap. */
  turns: [1 / 2, 1 / 4, 1 / 8, 1 / 16],
} as const;

export const POLISH = {
  /** What a trace may be worth, as a share of the gap that is asked for. Each is tried in turn, until a plan holds. */
  traceShares: [3, 1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001, 3e-4, 1e-4, 1e-5],
  /** Below this share some traces would stay, so here the level method gets this share of its iterations again. */
  searchedShare: 0.3,
  searchShare: 0.12,
  /** A clean plan may cost this share of the gap more. Beyond it, builds that a small region needs begin to go. */
  dearer: 0.1,
  /** At most so many plans are evaluated, and so many projects tried without in each. */
  rounds: 4,
  projects: 16,
} as const;

export const ORACLES = {
  /** They pay where a family is large, and a solve costs far more than the small LP that stands in for it. */
  siblings: 8,
  blockEntries: 20_000,
  /** The share of a family that an iteration solves, rounded up, and that each stage of a proof adds. */
  sample: 0.01,
  proofSamples: [0.05, 0.15],
  /** An estimated gap must be this share of what is asked before every block is solved to prove it. */
  proofMargin: 0.55,
  /** A family may rest while its error is below this share of the worst family's, or of an even part of the gap. */
  shareOfWorst: 0.3,
  shareOfGap: 0.5,
  longestRest: 3,
  /** With more prices than this, solved siblings are seldom near enough to say anything. */
  prices: 24,
  /** A link counts as spread over at least this share of the widest link's range, so that dust decides nothing. */
  leastSpread: 0.3,
  /**
   * A solve counts as this much farther away where it had more capacity, since shortages begin abruptly, or a higher
   * price, since its cut does not carry over by itself.
   */
  blindSide: 4,
} as const;

export const INEXACT = {
  /** In smaller blocks the pivots that are saved cost less than the further iterations. */
  blockEntries: 20_000,
  /**
   * The share of the gap that all the solves together may be thought to leave: the relative gap itself, within these.
   * The least all along takes up to half as many pivots again. At a fine gap, more costs as many iterations as it saves.
   */
  gapShare: { least: 0.03, most: 0.45 },
  /** Blocks are solved exactly once the estimated gap is this share of what is asked, or of the evaluated one. */
  finalShare: 0.9,
  staleShare: 0.1,
} as const;

export const SCALING = {
  /** Entries within 2 to the ± this power are left alone: the simplex is quickest on a model's own ones. */
  tameEntries: 14,
  /** So are typical quantities between these powers of two. Others are brought to the third. */
  tameQuantities: [-3, 17],
  quantity: 5,
  /** Enough for a change of units to spread through a model. */
  passes: 60,
} as const;
