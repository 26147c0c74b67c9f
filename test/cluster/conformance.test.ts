import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe } from 'vitest';
import { describeConformance } from '../support/conformance.ts';
import { ClusterProcesses } from './cluster-processes.ts';
import { REDIS } from './test-cluster.ts';

describe.skipIf(!REDIS)('with two workers', () => {
  let cluster;
  beforeAll(async () => {
    cluster = new ClusterProcesses(mkdtempSync(join(tmpdir(), 'centrecut-')));
    await cluster.startRedis();
    await cluster.startCoordinator();
    await Promise.all([cluster.startWorker('w0'), cluster.startWorker('w1')]);
  });
  afterAll(async () => {
    await cluster.stop();
    rmSync(cluster.folder, { recursive: true });
  });

  describeConformance('the corpus through submit', () => ['submit', '--coordinator', cluster.address]);
});
