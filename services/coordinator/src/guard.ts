import { createHash, timingSafeEqual } from 'node:crypto';
import { InputError } from '@centrecut/program';
import {
  formatAddress,
  isLoopback,
  PROTOCOL_HEADER,
  PROTOCOL_VERSION,
  RELEASE,
  RELEASE_HEADER,
  type Address,
  type ServiceLog,
} from '@centrecut/protocol';
import { ServerInterceptingCall, status, type Metadata, type ServerInterceptor } from '@grpc/grpc-js';

/** Refuses to open a port to other machines with nothing to guard it, unless told to. */
export function checkExposure(address: Address, token: string | undefined, insecure: boolean): void {
  if (isLoopback(address.host) || token !== undefined || insecure) return;
  throw new InputError(
    `${formatAddress(address)} is open to other machines, so it needs a token. Set CENTRECUT_TOKEN here and for every ` +
      'worker and client, or pass --insecure on a network that you trust.',
  );
}

/** Whether an Authorization header carries the token: as a bearer's, or as the password that a browser asks for. */
export function isAuthorised(header: string | undefined, token: string | undefined): boolean {
  if (token === undefined) return true;
  const [, scheme = '', value = ''] = /^(bearer|basic) +(\S+)$/i.exec(header ?? '') ?? [];
  const given =
    scheme.toLowerCase() === 'basic'
      ? Buffer.from(value, 'base64')
          .toString()
          .replace(/^[^:]*:/, '')
      : value;
  const [a, b] = [given, token].map((text) => createHash('sha256').update(text).digest());
  return timingSafeEqual(a, b);
}

/** Logs who was turned away, each address and cause once a minute, so that a looping client cannot flood the log. */
export class RefusalLog {
  private readonly recent = new Set<string>();

  constructor(private readonly log: ServiceLog) {}

  note(address: string, cause: string): void {
    const line = `Refused ${address}: ${cause}.`;
    if (this.recent.has(line)) return;
    this.recent.add(line);
    setTimeout(() => this.recent.delete(line), 60_000).unref();
    this.log.warn(line, { peer: address });
  }
}

function refusal(
  metadata: Metadata,
  token: string | undefined,
): { code: status; details: string; cause: string } | undefined {
  const [authorization, protocol, release] = ['authorization', PROTOCOL_HEADER, RELEASE_HEADER].map((key) =>
    metadata.get(key).at(0)?.toString(),
  );
  if (!isAuthorised(authorization, token)) {
    const fault = authorization ? 'wrong' : 'missing';
    const details = `The token is ${fault}. Set CENTRECUT_TOKEN to the coordinator's.`;
    return { code: status.UNAUTHENTICATED, details, cause: `its token is ${fault}` };
  }
  if (protocol === undefined || protocol === String(PROTOCOL_VERSION)) return undefined;
  const theirs = `protocol ${protocol.slice(0, 20)} (Centrecut ${release?.slice(0, 20) ?? 'unknown'})`;
  const ours = `protocol ${PROTOCOL_VERSION} (Centrecut ${RELEASE})`;
  const details = `Version mismatch: you speak ${theirs}, and the coordinator ${ours}. Run the same release on both.`;
  return { code: status.FAILED_PRECONDITION, details, cause: 'it speaks another version of the protocol' };
}

/** Checks the token and the version of every call, health and reflection too, before any message is read. */
export function guard(token: string | undefined, refusals: RefusalLog): ServerInterceptor {
  return (_method, call) =>
    new ServerInterceptingCall(call, {
      start: (next) =>
        next({
          onReceiveMetadata: (metadata, proceed) => {
            const refused = refusal(metadata, token);
            if (!refused) return proceed(metadata);
            refusals.note(call.getPeer().replace(/:\d+$/, ''), refused.cause);
            call.sendStatus({ code: refused.code, details: refused.details });
          },
        }),
    });
}
