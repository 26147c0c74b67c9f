export type { StudyProgress } from './progress.ts';
export { checkReplications, replicate } from './replications.ts';
export { runStudy, type StudyOf, type StudyOptions } from './run-study.ts';
export type { RunContext } from './runner.ts';
export { SavedSolves } from './saved-solves.ts';
export { readStudy, studyFiles } from './study-files.ts';
export * from './study.ts';
export type { Subject } from './subject.ts';
