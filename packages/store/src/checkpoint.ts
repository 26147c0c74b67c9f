import { fingerprint, InputError, type Program, type SolveOptions } from '@centrecut/program';
import { Journal, type JournalHeader } from './journal.ts';

/** The options that change what the engine's records mean, with the flags that set them. */
const SHAPING_FLAGS = { preset: '--preset', cutGroups: '--cut-groups' } as const;
type ShapingOption = keyof typeof SHAPING_FLAGS;

interface CheckpointHeader extends JournalHeader {
  name: string;
  fingerprint: string;
  options: Pick<SolveOptions, ShapingOption>;
}

/** The engine's records of one solve: pass `records` as its `resume`, and `append` each new one. */
export type Checkpoint = Journal<CheckpointHeader>;

function refusal(stored: CheckpointHeader, wanted: CheckpointHeader): string | undefined {
  if (stored.fingerprint !== wanted.fingerprint) {
    const owner =
      stored.name === wanted.name
        ? `"${stored.name}" with other data, flags or seed`
        : `"${stored.name}", not "${wanted.name}"`;
    return `This checkpoint belongs to another problem: ${owner}. Give the same input, or start afresh without --resume.`;
  }
  for (const [option, flag] of Object.entries(SHAPING_FLAGS) as [ShapingOption, string][]) {
    const value = stored.options[option];
    if (value === wanted.options[option]) continue;
    const made = value === undefined ? `without ${flag}` : `with ${flag} ${value}`;
    return `This checkpoint was made ${made}. Do the same now, or start afresh without --resume.`;
  }
  return undefined;
}

/**
 * With `resume`, goes on from the checkpoint at `path`, if there is one, and refuses another problem's with an
 * `InputError`. Without, starts empty, and replaces an older file only when the first record is appended.
 */
export async function openCheckpoint(
  path: string,
  program: Program,
  { preset, cutGroups }: SolveOptions,
  { resume }: { resume: boolean },
): Promise<Checkpoint> {
  const header: CheckpointHeader = {
    kind: 'checkpoint',
    formatVersion: 1,
    name: program.name,
    fingerprint: fingerprint(program),
    options: { preset, cutGroups },
  };
  if (!resume) return Journal.create(path, header);
  const checkpoint = await Journal.resume(path, header);
  const reason = refusal(checkpoint.header, header);
  if (reason) throw new InputError(reason, { file: path });
  return checkpoint;
}
