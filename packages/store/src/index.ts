export * from './checkpoint.ts';
export * from './disk-error.ts';
export * from './format-version.ts';
export * from './journal.ts';
export * from './output-folder.ts';
export * from './write-by-rename.ts';
export { takeLock } from './folder-lock.ts';
