export type { StudyProgress } from './progress.ts';
export { checkReplicable, replicate } from './replications.ts';
export { runStudy, type StudyOf } from './run-study.ts';
export type { RunContext } from './runner.ts';
export { SavedSolves } from './saved-solves.ts';
export { readStudy, studyFiles } from './study-files.ts';
export { checkStudyOptions, type StudyOptions } from './study-options.ts';
export * from './study.ts';
export type { Subject } from './subject.ts';
