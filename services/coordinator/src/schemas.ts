import { InputError, ruleOf, SOLVE_OPTIONS, type SolveOptions } from '@centrecut/program';
import { JOB_FILES, JOB_ID, LIMITS, SHA256 } from '@centrecut/protocol';
import { z } from 'zod';

const name = z.string().max(LIMITS.nameLength);
const id = z.string().regex(JOB_ID, 'a job id is 6 to 32 lower-case letters and digits');
const digest = z.string().regex(SHA256, 'expected a SHA-256 in lower-case hexadecimal');

const optionChecks = Object.entries(SOLVE_OPTIONS).map(([option, definition]) => {
  const { accepts, expected } = ruleOf(definition);
  return [option, z.custom(accepts, `expected ${expected}`).optional()] as const;
});

export const solveOptionsSchema: z.ZodType<SolveOptions> = z.object(Object.fromEntries(optionChecks));

export const submitSchema = z.object({
  id,
  name,
  priority: z.int().min(-LIMITS.priority).max(LIMITS.priority),
  options: solveOptionsSchema.nullish().transform((options) => options ?? {}),
  program: digest,
  attachment: digest.optional(),
  checkpoint: digest.optional(),
});

export const blobSchema = z.object({ sha256: digest });
export const rangesSchema = z.object({
  sha256: digest,
  ranges: z
    .instanceof(Uint8Array)
    .refine(({ length }) => length % 8 === 0, 'expected pairs of 32-bit integers')
    .transform((bytes) => new Int32Array(new Uint8Array(bytes).buffer))
    .refine((ends) => ends.every((end, k) => end >= (ends[k - 1] ?? 0)), 'expected offsets in rising order'),
});
export const jobIdSchema = z.object({ id });
export const watchSchema = z.object({ id, after: z.int() });
export const jobFileSchema = z.object({ id, file: z.enum(JOB_FILES) });

export const helloSchema = z.object({
  name: name.min(1),
  host: name,
  threads: z.int().min(1).max(LIMITS.threads),
  memoryBytes: z.number().min(0),
  revision: z.int(),
});

export function parsed<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new InputError(result.error.issues.map(({ path, message }) => ({ column: path.join('.'), message })));
}
