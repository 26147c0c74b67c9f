import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { Outcome, Program } from '@centrecut/program';
import { certificateBytes, certificateRequest, verifyCertificate } from '@centrecut/verify';

export const LONG = Boolean(process.env.CENTRECUT_LONG_TESTS);

/** The optimum lies between the bounds, at every iteration and at the end. */
export function expectTrueBounds({ result, history }: Outcome, program: Program, optimum: number, share = 3e-7) {
  const slack = share * Math.max(1, Math.abs(optimum));
  const [lower, upper] =
    program.objectiveScale > 0 ? [result.bound, result.objective] : [result.objective, result.bound];
  for (const line of [...history, { lower, upper }]) {
    expect(line.lower ?? -Infinity).toBeLessThanOrEqual(optimum + slack);
    expect(line.upper ?? Infinity).toBeGreaterThanOrEqual(optimum - slack);
  }
}

export function expectCertified(outcome: Outcome, program: Program, gap: number, folder: string) {
  const file = join(folder, 'certificate.bin');
  writeFileSync(file, Buffer.concat([...certificateBytes(certificateRequest(program, gap), outcome)]));
  expect(verifyCertificate(program, outcome.result, file).problems.join('\n')).toBe('');
}

/** Runs every seed, so that one failure does not hide the others, and counts what each returned. */
export async function forSeeds(count: number, check: (seed: number) => Promise<string>) {
  const first = Number(process.env.CENTRECUT_FIRST_SEED ?? 1);
  const [seen, failures] = [{}, []];
  for (let seed = first; seed < first + count; seed++) {
    try {
      const kind = await check(seed);
      seen[kind] = (seen[kind] ?? 0) + 1;
    } catch (error) {
      failures.push(`seed ${seed}: ${error.message}`);
    }
  }
  if (LONG) console.warn(seen);
  expect(failures).toEqual([]);
  return seen;
}
