import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { InputError, messageOf } from '@centrecut/program';

/** Paths of PEM files. */
export interface TlsFiles {
  /** The authority that must have signed the other side's certificate. A client without it trusts the system's. */
  ca?: string;
  /** This side's certificate and its key. A client needs them only for mutual TLS. */
  cert?: string;
  key?: string;
}

export type TlsKeys = { [Part in keyof TlsFiles]: Buffer };

export function readSecret(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new InputError(`Cannot read this file (${(error as NodeJS.ErrnoException).code}).`, { file });
  }
}

export function readTlsKeys(files: TlsFiles): TlsKeys {
  if (!files.cert !== !files.key) throw new InputError('A TLS certificate and its key go together: give both.');
  const [ca, cert, key] = [files.ca, files.cert, files.key].map((file) => (file ? readSecret(file) : undefined));
  let file = files.ca;
  try {
    if (ca) new X509Certificate(ca).toString();
    file = files.cert;
    createSecureContext({ cert, key });
  } catch (error) {
    throw new InputError(`This is no PEM certificate, or the key is not its own (${messageOf(error)}).`, { file });
  }
  return { ca, cert, key };
}

/** gRPC would refuse another with an error that quotes it. */
export function checkToken(token: string | undefined): void {
  if (token === undefined || /^[!-~]{1,1024}$/.test(token)) return;
  throw new InputError(
    'A token is 1 to 1,024 ASCII letters, digits and signs, with no spaces. Try "openssl rand -hex 24".',
  );
}
