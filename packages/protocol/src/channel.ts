import { isIP } from 'node:net';
import { Readable } from 'node:stream';
import { checkServerIdentity, type PeerCertificate } from 'node:tls';
import { InputError, RunError } from '@centrecut/program';
import {
  Client,
  credentials,
  Metadata,
  status,
  type ClientDuplexStream,
  type MethodDefinition,
  type ServiceError,
} from '@grpc/grpc-js';
import { DEFAULT_COORDINATOR, formatAddress, parseAddress } from './address.ts';
import { systemAuthorities } from './authorities.ts';
import { chunksOf, sha256, type Chunk } from './blobs.ts';
import {
  loadContract,
  PROTOCOL_HEADER,
  PROTOCOL_VERSION,
  RELEASE,
  RELEASE_HEADER,
  TRANSPORT_OPTIONS,
} from './contract.ts';
import { checkToken, readTlsKeys, type TlsFiles } from './secrets.ts';
import type { CoordinatorMessage, WorkerMessage } from './worker-codec.ts';

/** How to reach a coordinator. */
export interface Connection {
  /** HOST:PORT. @defaultValue '127.0.0.1:50051' */
  coordinator?: string;
  token?: string;
  /** Use TLS. An empty object trusts the system's authorities. */
  tls?: TlsFiles;
}

/** The coordinator is out of reach, or went away in mid-call. Trying again may help. */
export class UnreachableError extends RunError {}

export class NotFoundError extends InputError {}

const CALL_SECONDS = 30;
const CONNECTION_LOST = new Set([status.UNAVAILABLE, status.CANCELLED, status.DEADLINE_EXCEEDED, status.INTERNAL]);

/** Calls to a coordinator, once each, with gRPC's errors put in the user's words. */
export class Channel {
  readonly address: string;
  private readonly client: Client;
  private readonly methods = loadContract().service;
  private readonly metadata = new Metadata();
  private readonly secure: boolean;

  constructor({ coordinator = DEFAULT_COORDINATOR, token, tls }: Connection) {
    checkToken(token);
    const { host, port } = parseAddress(coordinator);
    this.address = formatAddress({ host, port });
    this.secure = tls !== undefined;
    const keys = tls && readTlsKeys(tls);
    const verify = { checkServerIdentity: (_: string, cert: PeerCertificate) => checkServerIdentity(host, cert) };
    const security = keys
      ? credentials.createSsl(keys.ca ?? systemAuthorities(), keys.key, keys.cert, verify)
      : credentials.createInsecure();
    this.client = new Client(`dns:${this.address}`, security, {
      ...TRANSPORT_OPTIONS,
      // TLS may not announce an IP address as the server's name. The certificate is checked against it all the same.
      ...(keys && isIP(host) !== 0 && { 'grpc.ssl_target_name_override': 'centrecut.invalid' }),
      'grpc.keepalive_time_ms': 10_000,
      'grpc.keepalive_timeout_ms': 20_000,
      'grpc.initial_reconnect_backoff_ms': 100,
      'grpc.max_reconnect_backoff_ms': 2000,
      // A restarted container has a new address under its old name.
      'grpc.dns_min_time_between_resolutions_ms': 2000,
      'grpc.service_config_disable_resolution': 1,
      'grpc.enable_http_proxy': 0,
      // Retries would hold an upload's chunks, and callers repeat whole calls anyway.
      'grpc.enable_retries': 0,
      'grpc.use_local_subchannel_pool': 1,
    });
    this.metadata.set(PROTOCOL_HEADER, String(PROTOCOL_VERSION));
    this.metadata.set(RELEASE_HEADER, RELEASE);
    if (token !== undefined) this.metadata.set('authorization', `Bearer ${token}`);
  }

  call<Response>(method: string | MethodDefinition<object, object>, request: object): Promise<Response> {
    const { path, requestSerialize, responseDeserialize } = typeof method === 'string' ? this.methods[method] : method;
    const options = { deadline: Date.now() + 1000 * CALL_SECONDS };
    return new Promise((resolve, reject) => {
      this.client.makeUnaryRequest(
        path,
        requestSerialize,
        responseDeserialize,
        request,
        this.metadata,
        options,
        (error, response) => (error ? reject(this.explain(error)) : resolve(response as Response)),
      );
    });
  }

  async *stream<Response>(method: string, request: object, signal?: AbortSignal): AsyncGenerator<Response> {
    signal?.throwIfAborted();
    const { path, requestSerialize, responseDeserialize } = this.methods[method];
    const call = this.client.makeServerStreamRequest(
      path,
      requestSerialize,
      responseDeserialize,
      request,
      this.metadata,
    );
    const cancel = (): void => call.cancel();
    signal?.addEventListener('abort', cancel);
    try {
      for await (const response of call.on('error', () => undefined)) yield response as Response;
    } catch (error) {
      signal?.throwIfAborted();
      throw this.explain(error as ServiceError);
    } finally {
      signal?.removeEventListener('abort', cancel);
      cancel();
    }
  }

  /** The bytes of a stream of chunks. */
  async read(method: string, request: object, signal?: AbortSignal): Promise<Buffer> {
    const chunks: Uint8Array[] = [];
    for await (const { data } of this.stream<Chunk>(method, request, signal)) chunks.push(data);
    return Buffer.concat(chunks);
  }

  async download(digest: string, signal?: AbortSignal): Promise<Buffer> {
    const bytes = await this.read('Download', { sha256: digest }, signal);
    if (sha256(bytes) !== digest) throw new RunError(`The coordinator's copy of blob ${digest} is damaged.`);
    return bytes;
  }

  upload(bytes: Uint8Array): Promise<void> {
    const { path, requestSerialize, responseDeserialize } = this.methods.Upload;
    return new Promise((resolve, reject) => {
      const call = this.client.makeClientStreamRequest(
        path,
        requestSerialize,
        responseDeserialize,
        this.metadata,
        (error) => (error ? reject(this.explain(error)) : resolve()),
      );
      Readable.from(chunksOf(bytes)).pipe(call);
    });
  }

  work(): ClientDuplexStream<WorkerMessage, CoordinatorMessage> {
    const { path, requestSerialize, responseDeserialize } = this.methods.Work;
    return this.client.makeBidiStreamRequest(path, requestSerialize, responseDeserialize, this.metadata);
  }

  explain({ code, details }: Pick<ServiceError, 'code' | 'details'>): Error {
    if (code === status.INVALID_ARGUMENT) return new InputError(details);
    if (code === status.NOT_FOUND) return new NotFoundError(details);
    if (code === status.UNIMPLEMENTED) {
      const protocol = `protocol ${PROTOCOL_VERSION} (Centrecut ${RELEASE})`;
      return new RunError(
        `Version mismatch: ${this.address} does not speak ${protocol}. Run the same release on both sides.`,
      );
    }
    if (!CONNECTION_LOST.has(code)) return new RunError(`The coordinator at ${this.address} says: ${details}`);
    const cause = details.replace(/^No connection established\. Last error: (Error: )?|\.? Resolution note:.*$/gs, '');
    const hint = /ECONNREFUSED|resolution/.test(cause)
      ? 'Is it running? "centrecut cluster" starts one on this machine.'
      : `If it ${this.secure ? 'wants a client certificate, or uses no TLS' : 'uses TLS'}, see the --tls flags.`;
    return new UnreachableError(`Cannot reach the coordinator at ${this.address} (${cause.trim()}). ${hint}`);
  }

  close(): void {
    this.client.close();
  }
}
