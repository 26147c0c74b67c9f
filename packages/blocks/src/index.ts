export { statusesOf } from './bases.ts';
export * from './block-solver.ts';
export * from './evaluator.ts';
export * from './inline-evaluator.ts';
export * from './pool/index.ts';
export { WarmStarts, type Round, type RoundEvent } from './warm-starts.ts';
