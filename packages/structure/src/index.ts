export { describeStructure } from './describe.ts';
export * from './lists.ts';
export { MASTER, type Partition } from './partition.ts';
export { scalesOf } from './presolve/equilibrate.ts';
export { presolve } from './presolve/presolve.ts';
export { followedBy, type Reduction, type Solution } from './presolve/reduction.ts';
export { split, type Split } from './split.ts';
export { BARRIER_GRAIN, BENDERS_GRAIN, operationalInteger, partitionFor, asOne, type Grain } from './structure.ts';
