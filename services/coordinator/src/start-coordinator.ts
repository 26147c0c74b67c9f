import { InputError } from '@centrecut/program';
import {
  checkToken,
  formatAddress,
  isLoopback,
  LIMITS,
  parseAddress,
  readTlsKeys,
  type ServiceLog,
  type TlsFiles,
} from '@centrecut/protocol';
import { DataFolder } from './data-folder.ts';
import { checkExposure, RefusalLog } from './guard.ts';
import { JobQueue } from './job-queue.ts';
import { Jobs, type JobsSettings } from './jobs.ts';
import { rpcHandlers } from './rpc-handlers.ts';
import { RpcServer } from './rpc-server.ts';
import { StatusServer } from './status-server.ts';
import { Workers } from './workers.ts';

export interface CoordinatorOptions extends JobsSettings {
  /** HOST:PORT for gRPC. */
  listen: string;
  /** HOST:PORT for the status page and metrics. By default the same host, on port 50080 or else a free one. */
  status?: string;
  /** Names under which the page answers without a token, besides this machine's own. */
  statusHost?: string[];
  redis: string;
  data: string;
  token?: string;
  insecure?: boolean;
  tls?: TlsFiles;
  /** Seconds. */
  workerTimeout: number;
  /** Bytes. */
  maxProgramSize?: number;
  log: ServiceLog;
}

export interface Coordinator {
  /** Where it listens, as HOST:PORT. */
  address: string;
  /** Running jobs stay as they are, and go on at the next start. */
  stop: () => Promise<void>;
}

const STATUS_PORT = 50_080;

export async function startCoordinator(options: CoordinatorOptions): Promise<Coordinator> {
  const { token, insecure = false, maxProgramSize = LIMITS.blobBytes, log } = options;
  const listen = parseAddress(options.listen);
  const status = options.status === undefined ? { host: listen.host, port: STATUS_PORT } : parseAddress(options.status);
  checkToken(token);
  for (const address of [listen, status]) checkExposure(address, token, insecure);
  const tls = options.tls && readTlsKeys(options.tls);
  if (tls && !tls.cert) throw new InputError('For TLS, a coordinator needs --tls-cert and --tls-key.');

  const opened: { close: () => void | Promise<void> }[] = [];
  const keep = <Part extends (typeof opened)[number]>(part: Part): Part => (opened.unshift(part), part);
  const stop = async (): Promise<void> => {
    for (const part of opened.splice(0)) await part.close();
  };
  try {
    const data = keep(await DataFolder.open(options.data, Math.min(maxProgramSize, LIMITS.blobBytes), log));
    const queue = keep(new JobQueue(options.redis, data.id, log));
    const workers = new Workers(log, options.workerTimeout);
    const jobs = new Jobs({ data, queue, workers, log }, options);
    const security = { token, tls, refusals: new RefusalLog(log) };
    const rpc = keep(
      new RpcServer(rpcHandlers(jobs, workers, data, queue), { ...security, timeoutSeconds: options.workerTimeout }),
    );
    keep(workers);
    await keep(jobs).start(() => rpc.setServing(queue.available));
    const address = formatAddress(await rpc.listen(listen));
    const page = await keep(new StatusServer(jobs, workers, { ...security, hosts: options.statusHost })).listen(
      status,
      options.status === undefined,
    );
    log.info(`Listening on ${address}. The status page is at ${page}`, { address, page, data: options.data });
    if (!tls && !isLoopback(listen.host)) log.warn('Without --tls-cert and --tls-key, all travels unencrypted.');
    return { address, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
