import { readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import tls from 'node:tls';

/** Where Debian, Red Hat, SUSE, and Alpine or macOS keep theirs. */
const BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];
const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

function orNone<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

/** The authorities that this machine trusts, and Node's own. By itself, gRPC knows only Node's. */
export function systemAuthorities(): Buffer {
  const { SSL_CERT_FILE, SSL_CERT_DIR = '', NODE_EXTRA_CA_CERTS, GRPC_DEFAULT_SSL_ROOTS_FILE_PATH } = process.env;
  const inFolders = SSL_CERT_DIR.split(delimiter).flatMap((folder) =>
    orNone(() => readdirSync(folder).map((name) => join(folder, name))),
  );
  const files = [...BUNDLES, SSL_CERT_FILE, ...inFolders, NODE_EXTRA_CA_CERTS, GRPC_DEFAULT_SSL_ROOTS_FILE_PATH];
  const fromFiles = files.flatMap((file) =>
    orNone(() => (file ? (readFileSync(file, 'latin1').match(CERTIFICATE) ?? []) : [])),
  );
  // From Node 22.15 on, this reads the stores of macOS and Windows too.
  const { getCACertificates } = tls as { getCACertificates?: (kind: 'system') => string[] };
  const all = new Set([...tls.rootCertificates, ...fromFiles, ...(getCACertificates?.('system') ?? [])]);
  return Buffer.from([...all].join('\n'));
}
