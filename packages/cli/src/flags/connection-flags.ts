import { readFileSync } from 'node:fs';
import { InputError } from '@centrecut/program';
import type { Connection } from '@centrecut/protocol';
import { Option, type Command } from 'commander';
import { parsePath } from './flag-values.ts';

export const DEFAULT_ADDRESS = '127.0.0.1:50051';

export interface SecurityFlags {
  token?: string;
  tokenFile?: string;
  tls?: boolean;
  tlsCa?: string;
  tlsCert?: string;
  tlsKey?: string;
}

export interface ConnectionFlags extends SecurityFlags {
  coordinator?: string;
}

function addAll(command: Command, options: Option[]): Command {
  for (const option of options) command.addOption(option.helpGroup('Connection:'));
  return command;
}

function securityOptions(ca: string, cert: string): Option[] {
  return [
    new Option('--token <token>', "the cluster's shared secret; other users can see a flag").env('CENTRECUT_TOKEN'),
    new Option('--token-file <file>', 'a file that holds the token').argParser(parsePath),
    new Option('--tls-ca <file>', ca).env('CENTRECUT_TLS_CA'),
    new Option('--tls-cert <file>', cert).env('CENTRECUT_TLS_CERT'),
    new Option('--tls-key <file>', "that certificate's key").env('CENTRECUT_TLS_KEY'),
  ];
}

/** For a worker or a client. */
export function addConnectionFlags(command: Command): Command {
  return addAll(command, [
    new Option('--coordinator <host:port>', `the coordinator (default: ${DEFAULT_ADDRESS})`).env(
      'CENTRECUT_COORDINATOR',
    ),
    ...securityOptions('use TLS, and trust this authority', 'a client certificate, for mutual TLS'),
    new Option('--tls', "use TLS, and trust the system's authorities"),
  ]);
}

/** For a coordinator. */
export function addGuardFlags(command: Command): Command {
  return addAll(command, [
    ...securityOptions(
      'mutual TLS: admit only certificates that this authority signed',
      'use TLS, with this certificate',
    ),
    new Option('--insecure', 'listen beyond this machine with no token'),
  ]);
}

function readToken(file: string): string {
  try {
    return readFileSync(file, 'utf8').trim();
  } catch (error) {
    throw new InputError(`Cannot read the token (${(error as NodeJS.ErrnoException).code}).`, { file });
  }
}

/** An empty variable of the environment counts as unset. */
export function connectionOf({
  coordinator,
  token,
  tokenFile,
  tls,
  tlsCa,
  tlsCert,
  tlsKey,
}: ConnectionFlags): Connection {
  return {
    coordinator: coordinator || undefined,
    token: tokenFile === undefined ? token || undefined : readToken(tokenFile),
    tls: tls || tlsCa || tlsCert || tlsKey ? { ca: tlsCa, cert: tlsCert, key: tlsKey } : undefined,
  };
}
