export { Dispatcher } from './dispatcher.ts';
export { FirstReleaseHost, type FirstReleaseOrder } from './first-release-host.ts';
export type { Host } from './host.ts';
export { availableThreads, defaultMemoryBytes } from './machine.ts';
export type { Assignment, BlockBasis, Order, Report } from './messages.ts';
export {
  blockShapes,
  orderAnswers,
  packAnswers,
  unpackAnswers,
  type BlockShapes,
  type PackedAnswers,
} from './packed-answers.ts';
export { Replay, type BlockTime } from './replay.ts';
export { SolverThreads, type PoolOptions, type ProgramSupply } from './solver-threads.ts';
export { ThreadPool, type PoolEvaluator } from './thread-pool.ts';
