export type { AssumedValue } from './assumptions/notes.ts';
export { assumptionsOf, type Assumptions } from './assumptions/assumptions.ts';
export { costOf, revenueOf, type Account } from './market/accounts.ts';
export type { Market, Payments } from './market/market.ts';
export type { CaseMetadata } from './metadata.ts';
export { metadataOf, outlineOf } from './metadata-of.ts';
export { summarise } from './summarise.ts';
export type * from './summary.ts';
export { resultTables, treeTable } from './tables.ts';
