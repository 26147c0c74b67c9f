import { BlockList, isIP } from 'node:net';
import { InputError } from '@centrecut/program';

export interface Address {
  host: string;
  port: number;
}

export const DEFAULT_COORDINATOR = '127.0.0.1:50051';

export function parseAddress(text: string): Address {
  const [, bracketed, plain, port] = /^(?:\[([\d:.a-f]+)\]|([\w.-]+)):(\d{1,5})$/i.exec(text.trim()) ?? [];
  if (port === undefined || Number(port) > 65_535) {
    throw new InputError(
      `"${text}" is not an address. Write HOST:PORT, such as ${DEFAULT_COORDINATOR} or [::1]:50051.`,
    );
  }
  return { host: bracketed ?? plain, port: Number(port) };
}

export function formatAddress({ host, port }: Address): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

export function isLoopback(host: string): boolean {
  if (isIP(host) === 0) return host.toLowerCase() === 'localhost';
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return loopback.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4');
}
