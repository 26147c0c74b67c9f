export { isChained } from './choice.ts';
export { solveChained } from './solve-chained.ts';
