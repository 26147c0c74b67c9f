import type { Http2Server } from 'node:http2';
import { promisify } from 'node:util';
import { messageOf, RunError } from '@centrecut/program';
import {
  FLOW_WINDOW_BYTES,
  formatAddress,
  loadContract,
  TRANSPORT_OPTIONS,
  type Address,
  type TlsKeys,
} from '@centrecut/protocol';
import {
  logVerbosity,
  Server,
  ServerCredentials,
  setLogVerbosity,
  type UntypedServiceImplementation,
} from '@grpc/grpc-js';
import { ReflectionService } from '@grpc/reflection';
import { HealthImplementation } from 'grpc-health-check';
import { guard, type RefusalLog } from './guard.ts';

export interface RpcSettings {
  token?: string;
  tls?: TlsKeys;
  refusals: RefusalLog;
  /** A peer that answers no ping for this long is dropped. */
  timeoutSeconds: number;
}

/** Node's timers overflow at 24 days, and then fire at once. */
const LONGEST_TIMEOUT_SECONDS = 20 * 86_400;
const SERVICES = ['', 'centrecut.v1.Coordinator'];

/** grpc-js applies its flow-control option to clients alone, which would hold a distant worker to 64 KiB a round trip. */
function widenWindows(server: Server): void {
  const { http2Servers } = server as unknown as { http2Servers?: Map<Http2Server, unknown> };
  for (const listener of http2Servers?.keys() ?? []) {
    listener.updateSettings({ initialWindowSize: FLOW_WINDOW_BYTES });
    listener.on('session', (session) => session.setLocalWindowSize(FLOW_WINDOW_BYTES));
  }
}

/** The gRPC port: the Coordinator service, health and reflection, all behind the guard. */
export class RpcServer {
  private readonly server: Server;
  private readonly health = new HealthImplementation();

  constructor(
    handlers: UntypedServiceImplementation,
    private readonly settings: RpcSettings,
  ) {
    // Its own lines would break up the JSON log, and every failure reaches us as an error too.
    if (!process.env.GRPC_VERBOSITY) setLogVerbosity(logVerbosity.NONE);
    const pingMs = Math.ceil((1000 * Math.min(settings.timeoutSeconds, LONGEST_TIMEOUT_SECONDS)) / 3);
    this.server = new Server({
      ...TRANSPORT_OPTIONS,
      'grpc.keepalive_time_ms': pingMs,
      'grpc.keepalive_timeout_ms': 2 * pingMs,
      interceptors: [guard(settings.token, settings.refusals)],
    });
    const { definitions, service } = loadContract();
    this.server.addService(service, handlers);
    this.health.addToServer(this.server);
    new ReflectionService(definitions).addToServer(this.server);
  }

  setServing(serving: boolean): void {
    for (const service of SERVICES) this.health.setStatus(service, serving ? 'SERVING' : 'NOT_SERVING');
  }

  /** Returns the address, with the port that was chosen if it was 0. */
  async listen(address: Address): Promise<Address> {
    const { tls } = this.settings;
    const credentials = tls
      ? ServerCredentials.createSsl(
          tls.ca ?? null,
          [{ cert_chain: tls.cert!, private_key: tls.key! }],
          tls.ca !== undefined,
        )
      : ServerCredentials.createInsecure();
    try {
      const port = await promisify(this.server.bindAsync.bind(this.server))(
        `dns:${formatAddress(address)}`,
        credentials,
      );
      widenWindows(this.server);
      return { host: address.host, port };
    } catch (error) {
      const cause = messageOf(error).includes('EADDRINUSE') ? 'the port is in use' : messageOf(error);
      throw new RunError(`Cannot listen on ${formatAddress(address)}: ${cause}. Give another address with --listen.`);
    }
  }

  close(): void {
    this.server.forceShutdown();
  }
}
