export * from './start-coordinator.ts';
