export { Barrier, type Point } from './barrier.ts';
export { MOST_VALUES } from './factor/factors.ts';
