export type * from './case/assets.ts';
export type * from './case/case.ts';
export type * from './case/uncertainty.ts';
export * from './case/value.ts';
export type { Asset } from './model/asset.ts';
export { buildModel, type BlockInfo, type Model } from './model/build-model.ts';
export { DECISION_KINDS, type ColumnInfo, type ColumnKind } from './model/strategy.ts';
export { resolveCase, type ResolvedCase } from './resolve/resolve-case.ts';
export { samplingKey, shortTermScenarios, type Scenario, type Season } from './resolve/short-term.ts';
