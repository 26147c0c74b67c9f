export * from './evaluator.ts';
