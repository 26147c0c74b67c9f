export { statusesOf } from './bases.ts';
export * from './block-solver.ts';
export * from './evaluator.ts';
export * from './inline-evaluator.ts';
export * from './pool/index.ts';
export { WarmStarts, type Round } from './warm-starts.ts';
