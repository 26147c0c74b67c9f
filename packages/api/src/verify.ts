import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, type Program, type Result } from '@centrecut/program';
import { onDisk } from '@centrecut/store';
import { CERTIFICATE_FILE, rejected, verifyCertificate, type Verdict } from '@centrecut/verify';
import { inputOf, type Model } from './model.ts';
import { DamagedFileError, readResult, RESULT_FILE } from './results/saved-run.ts';

/** The folder is looked at first, as loading a large input takes a while. */
export async function verifyFolder(
  folder: string,
  load: () => Program | Promise<Program>,
): Promise<{ verdict: Verdict; result?: Result }> {
  const file = join(folder, CERTIFICATE_FILE);
  const result = await readResult(folder).catch((error: unknown) => {
    if (!(error instanceof DamagedFileError && existsSync(file))) throw error;
  });
  if (!result) return { verdict: rejected(`${RESULT_FILE} is damaged, or has been changed.`) };
  if (!existsSync(file)) {
    const message =
      result.objective === null
        ? `This result (${result.status}) has no plan, and so no certificate: there is nothing that can be verified.`
        : `There is no ${CERTIFICATE_FILE} here. Solve again with --certificate.`;
    throw new InputError(message, { file: folder });
  }
  const program = await load();
  return { verdict: await onDisk('read', file, async () => verifyCertificate(program, result, file)), result };
}

/**
 * Checks the result in a folder that `solve` wrote with `certificate`, by arithmetic on the model's own numbers. A
 * result that does not hold resolves too, with `holds` false. A folder with no certificate rejects with an `InputError`.
 */
export async function verify(model: Model, folder: string): Promise<Verdict> {
  const { program } = inputOf(model);
  if (typeof folder !== 'string') throw new InputError('Give the path of the result folder, after the model.');
  return (await verifyFolder(folder, () => program)).verdict;
}
