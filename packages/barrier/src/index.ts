export { Barrier } from './barrier.ts';
export { MOST_VALUES } from './kernel.ts';
export type { Standing } from './part.ts';
