export { describeStructure } from './describe.ts';
export type { Partition } from './partition.ts';
export { scalesOf } from './presolve/equilibrate.ts';
export { presolve } from './presolve/presolve.ts';
export { followedBy, indicesWhere, picked, type Reduction, type Solution } from './presolve/reduction.ts';
export { split, type Split } from './split.ts';
export { BARRIER_GRAIN, BENDERS_GRAIN, operationalInteger, partitionFor, wholeOf, type Grain } from './structure.ts';
