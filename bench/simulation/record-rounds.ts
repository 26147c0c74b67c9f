// Loaded into a solve with --import. It appends a line for each round of block solves to the file in CENTRECUT_ROUNDS.
import { subscribe } from 'node:diagnostics_channel';
import { appendFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import type { Answer, RoundEvent } from '@centrecut/blocks';

export interface RecordedRound {
  /** The seconds since the last round or the start, and those for which the master's thread worked during this one. */
  before: number;
  beside: number;
  pointBytes: number;
  blocks: number[];
  sources: number[];
  seconds: number[];
  answerBytes: number[];
}

function bytesOf({ slopes, outputs, columns, rowDuals }: Answer): number {
  return [slopes, outputs, columns, rowDuals].reduce((sum, array) => sum + (array?.byteLength ?? 0), 0);
}

function append(round: RecordedRound): void {
  appendFileSync(process.env.CENTRECUT_ROUNDS!, `${JSON.stringify(round)}\n`);
}

let [lastEnd, before] = [0, 0];
let atStart = performance.eventLoopUtilization();

subscribe('centrecut.rounds', (message) => {
  const { round, answers } = message as RoundEvent;
  if (!answers) {
    before = (performance.now() - lastEnd) / 1000;
    atStart = performance.eventLoopUtilization();
    return;
  }
  append({
    before,
    beside: performance.eventLoopUtilization(atStart).active / 1000,
    pointBytes: round.point.byteLength,
    blocks: [...round.blocks],
    sources: [...round.sources],
    seconds: answers.map(({ seconds }) => seconds),
    answerBytes: answers.map(bytesOf),
  });
  lastEnd = performance.now();
});

// Writing the results is a last round, with no blocks.
process.on('exit', () => {
  const none = { beside: 0, pointBytes: 0, blocks: [], sources: [], seconds: [], answerBytes: [] };
  if (isMainThread) append({ before: (performance.now() - lastEnd) / 1000, ...none });
});
