export type * from './case/assets.ts';
export type * from './case/case.ts';
export type * from './case/uncertainty.ts';
export * from './case/value.ts';
