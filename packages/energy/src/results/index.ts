export { metadataOf, outlineOf, type CaseMetadata } from './metadata.ts';
export { metadataOf as legendOf, type CaseMetadata as CaseLegend } from './metadata.ts';
export { summarise } from './summarise.ts';
export type * from './summary.ts';
export { resultTables, treeTable } from './tables.ts';
