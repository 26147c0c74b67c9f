import { InputError } from '@centrecut/program';
import { JOB_FILES, JOB_ID, LIMITS, SHA256 } from '@centrecut/protocol';
import { z } from 'zod';

const name = z.string().max(LIMITS.nameLength);
const id = z.string().regex(JOB_ID, 'a job id is 6 to 32 lower-case letters and digits');
const digest = z.string().regex(SHA256, 'expected a SHA-256 in lower-case hexadecimal');

/** A new option needs a field in the proto too. */
export const solveOptionsSchema = z
  .object({
    gap: z.number().min(0),
    timeLimit: z.number().positive(),
    maxIterations: z.int().positive(),
    method: z.enum(['benders', 'monolithic']),
    stabilisation: z.enum(['centre', 'none']),
    centre: z.enum(['newton', 'highs']),
    preset: z.enum(['paper']),
    cutGroups: z.int().positive(),
    oracles: z.enum(['auto', 'on', 'off']),
    hourly: z.boolean(),
    keepHints: z.boolean(),
    certificate: z.boolean(),
    polish: z.boolean(),
  })
  .partial();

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
export const jobIdSchema = z.object({ id });
export const watchSchema = z.object({ id, after: z.int() });
export const jobFileSchema = z.object({ id, file: z.enum(JOB_FILES) });

export const helloSchema = z.object({
  name: name.min(1),
  host: name,
  threads: z.int().min(1).max(LIMITS.threads),
  memoryBytes: z.number().min(0),
});

export function parsed<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new InputError(result.error.issues.map(({ path, message }) => ({ column: path.join('.'), message })));
}
