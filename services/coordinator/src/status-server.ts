import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { isIP, type AddressInfo } from 'node:net';
import { hostname } from 'node:os';
import { messageOf, RunError } from '@centrecut/program';
import { formatAddress, isLoopback, type Address, type TlsKeys } from '@centrecut/protocol';
import { isAuthorised, type RefusalLog } from './guard.ts';
import type { Jobs } from './jobs.ts';
import { createMetrics } from './metrics.ts';
import { CONTENT_SECURITY_POLICY, statusPage } from './status-page.ts';
import type { Workers } from './workers.ts';

interface Response {
  status: number;
  body: string;
  headers?: Record<string, string>;
}

export interface StatusSecurity {
  token?: string;
  tls?: TlsKeys;
  /** Further names under which the page may be asked for without a token. */
  hosts?: string[];
  refusals: RefusalLog;
}

/** The read-only HTTP port: the status page at `/`, and `/metrics`. */
export class StatusServer {
  private readonly server: Server;
  private readonly metrics: ReturnType<typeof createMetrics>;
  private bound = '127.0.0.1';

  constructor(
    private readonly jobs: Jobs,
    private readonly workers: Workers,
    private readonly security: StatusSecurity,
  ) {
    const { tls } = security;
    const handle = (request: IncomingMessage, response: ServerResponse): void => void this.handle(request, response);
    this.metrics = createMetrics(jobs, workers);
    this.server = tls
      ? createSecureServer({ ...tls, requestCert: tls.ca !== undefined }, handle)
      : createServer(handle);
  }

  /** Returns the page's URL. With `orAnyPort`, a port that is taken gives way to a free one. */
  async listen({ host, port }: Address, orAnyPort: boolean): Promise<string> {
    this.bound = host;
    try {
      await once(this.server.listen(port, host), 'listening');
    } catch (error) {
      if (orAnyPort) return this.listen({ host, port: 0 }, false);
      throw new RunError(`Cannot serve the status page (${messageOf(error)}). Give another address with --status.`);
    }
    const bound = formatAddress({ host, port: (this.server.address() as AddressInfo).port });
    return `${this.security.tls ? 'https' : 'http'}://${bound}/`;
  }

  close(): void {
    this.server.close().closeAllConnections();
  }

  private async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { status, body, headers } = await this.route(request).catch((error: unknown): Response => ({
      status: 500,
      body: messageOf(error),
    }));
    response.writeHead(status, {
      'content-type': 'text/plain; charset=utf-8',
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      'content-security-policy': CONTENT_SECURITY_POLICY,
      ...headers,
    });
    response.end(body);
  }

  /** A web page can point its own name at any address, and so read a server there that asks for no token. */
  private isOwnName(header = ''): boolean {
    const name = header
      .replace(/:\d+$/, '')
      .replace(/^\[|\]$/g, '')
      .toLowerCase();
    const beyond = !isLoopback(this.bound);
    const names = [...(this.security.hosts ?? []), ...(beyond ? [this.bound, hostname()] : [])];
    return isLoopback(name) || (beyond && isIP(name) !== 0) || names.some((own) => own.toLowerCase() === name);
  }

  private async route({ method, url, headers, socket }: IncomingMessage): Promise<Response> {
    const { token } = this.security;
    if (!isAuthorised(headers.authorization, token)) {
      // A browser always tries without one first.
      if (headers.authorization) this.security.refusals.note(socket.remoteAddress ?? 'unknown', 'its token is wrong');
      const body = "Sign in with any user name, and the coordinator's token as the password.\n";
      return { status: 401, body, headers: { 'www-authenticate': 'Basic realm="Centrecut"' } };
    }
    if (token === undefined && !this.isOwnName(headers.host)) {
      return {
        status: 403,
        body: 'Without a token, this page answers only to localhost and its own names. --status-host adds one.\n',
      };
    }
    if (method !== 'GET' && method !== 'HEAD')
      return { status: 405, body: 'Read-only.\n', headers: { allow: 'GET, HEAD' } };
    const path = url?.split('?')[0];
    if (path === '/metrics') {
      return { status: 200, body: await this.metrics.metrics(), headers: { 'content-type': this.metrics.contentType } };
    }
    if (path !== '/') return { status: 404, body: 'There is / and /metrics.\n' };
    const jobs = this.jobs.list().map((job) => ({ ...job, history: this.jobs.liveHistory(job.id) }));
    const body = statusPage(jobs, this.workers.list(), this.jobs.queueProblem);
    return { status: 200, body, headers: { 'content-type': 'text/html; charset=utf-8' } };
  }
}
