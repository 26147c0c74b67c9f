import { fileURLToPath } from 'node:url';
import { bundledFile } from '@centrecut/program';
import type { ChannelOptions, ServiceDefinition } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { version } from '../../../package.json';

/** Raised only by a change that an older peer would misread. */
export const PROTOCOL_VERSION = 1;
/** What this release's workers can do beyond the first's: see `Hello` in the proto. */
export const WORKER_REVISION = 1;
export const PROTOCOL_HEADER = 'centrecut-protocol';
export const RELEASE_HEADER = 'centrecut-release';
export const RELEASE: string = version;

const MIB = 2 ** 20;

/** What the coordinator accepts. docs/cluster.md states the same figures. */
export const LIMITS = {
  blobBytes: 2000 * MIB,
  messageBytes: 256 * MIB,
  nameLength: 200,
  textLength: 2000,
  threads: 1024,
  priority: 100,
  unfinishedJobs: 10_000,
} as const;

export const JOB_ID = /^[a-z0-9]{6,32}$/;
export const SHA256 = /^[0-9a-f]{64}$/;

/** HTTP/2's own 64 KiB would allow only that much for each round trip. */
export const FLOW_WINDOW_BYTES = 16 * MIB;

/** For both ends. */
export const TRANSPORT_OPTIONS: ChannelOptions = {
  'grpc.max_receive_message_length': LIMITS.messageBytes,
  'grpc-node.flow_control_window': FLOW_WINDOW_BYTES,
};

export function loadContract(): { definitions: ReturnType<typeof loadSync>; service: ServiceDefinition } {
  const file = fileURLToPath(bundledFile('../proto/centrecut/v1/cluster.proto'));
  const definitions = loadSync(file, { longs: Number, defaults: true });
  return { definitions, service: definitions['centrecut.v1.Coordinator'] as ServiceDefinition };
}
