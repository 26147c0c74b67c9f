export { findCaseFile } from './case-folder.ts';
export { type CaseFile, readCase, type ReadCaseOptions } from './read-case.ts';
export { samplingKeyCsv } from './short-term.ts';
export { starterCase } from './starter-case.ts';
export { writeCase } from './write-case.ts';
