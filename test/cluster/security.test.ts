import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:http2';
import { get } from 'node:https';
import { join } from 'node:path';
import { pack } from '@centrecut/program';
import { Channel, encodeReport, FLOW_WINDOW_BYTES, loadContract, sha256 } from '@centrecut/protocol';
import { status } from '@grpc/grpc-js';
import { describe, expect, onTestFinished, test } from 'vitest';
import { checkExposure } from '../../services/coordinator/src/guard.ts';
import { dispatchProgram } from '../support/dispatch-program.ts';
import { scratchFolder } from '../support/scratch.ts';
import { systemTool } from '../support/system-tools.ts';
import { kill, REDIS, TestCluster } from './test-cluster.ts';

const TOKEN = 'token-of-this-test';
const OPENSSL = systemTool('openssl');
const REFLECTION = '/grpc.reflection.v1.ServerReflection/ServerReflectionInfo';
const HEALTH = '/grpc.health.v1.Health/Check';

function channelTo(cluster, more = {}) {
  const channel = new Channel({ coordinator: cluster.address, ...more });
  onTestFinished(() => channel.close());
  return channel;
}

/** A call as a client in any language makes it. */
async function plainCall(cluster, path, headers = {}, message = []) {
  const session = connect(`http://${cluster.address}`);
  const stream = session.request({
    ':method': 'POST',
    ':path': path,
    'content-type': 'application/grpc',
    te: 'trailers',
    ...headers,
  });
  const reply = { body: '' };
  for (const event of ['response', 'trailers']) stream.on(event, (fields) => Object.assign(reply, fields));
  stream.on('data', (bytes) => (reply.body += bytes)).end(Buffer.from([0, 0, 0, 0, message.length, ...message]));
  await once(stream, 'end');
  const window = session.remoteSettings.initialWindowSize;
  session.destroy();
  return {
    code: Number(reply['grpc-status']),
    message: decodeURIComponent(reply['grpc-message'] ?? ''),
    body: reply.body,
    window,
  };
}

test('only loopback may go without a token', () => {
  const check = (host, token, insecure) => () => checkExposure({ host, port: 1 }, token, insecure);
  for (const host of ['127.0.0.1', '127.9.9.9', '::1', 'localhost']) expect(check(host)).not.toThrow();
  for (const host of ['0.0.0.0', '::', '127.0.0.1.invalid', 'head-node']) {
    expect(check(host)).toThrow('needs a token');
    expect(check(host, TOKEN)).not.toThrow();
    expect(check(host, undefined, true)).not.toThrow();
  }
});

describe.skipIf(!REDIS)('the coordinator', () => {
  test.each(['--listen', '--status'])('does not start with %s beyond loopback and no token', async (flag) => {
    const cluster = new TestCluster();
    await cluster.startRedis();
    const ended = await cluster.run(...cluster.coordinatorArgs(), flag, '0.0.0.0:0');
    expect(ended).toMatchObject({ status: 2, stderr: expect.stringContaining('CENTRECUT_TOKEN') });
  });

  test('asks for its token on every call and page, names a version mismatch, and logs no secret', async () => {
    const file = join(scratchFolder(), 'token');
    writeFileSync(file, `${TOKEN}\n`);
    const cluster = await TestCluster.start({ flags: ['--token-file', file], connection: { token: TOKEN } });
    for (const path of [...Object.values(loadContract().service).map((method) => method.path), HEALTH, REFLECTION]) {
      for (const headers of [{}, { authorization: 'Bearer another' }]) {
        expect((await plainCall(cluster, path, headers)).code, path).toBe(status.UNAUTHENTICATED);
      }
    }
    const authorization = `Bearer ${TOKEN}`;
    for (const page of [cluster.page, `${cluster.page}metrics`]) {
      expect((await fetch(page)).status).toBe(401);
      expect((await fetch(page, { headers: { authorization } })).status).toBe(200);
    }
    const listServices = [0x3a, 0];
    expect(await plainCall(cluster, REFLECTION, { authorization }, listServices)).toMatchObject({
      body: expect.stringContaining('centrecut.v1.Coordinator'),
      window: FLOW_WINDOW_BYTES,
    });
    const newer = { authorization, 'centrecut-protocol': '2', 'centrecut-release': '9.9.9' };
    expect((await plainCall(cluster, '/centrecut.v1.Coordinator/Work', newer)).message).toMatch(
      /Version mismatch.*9\.9\.9.*protocol 1/,
    );

    const refused = await cluster.spawnWorker('stranger', { CENTRECUT_TOKEN: 'another' }).ended;
    expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('The token is wrong') });
    await cluster.coordinator.until(/Refused 127.0.0.1: its token is wrong/);
    const worker = await cluster.startWorker('w0', { CENTRECUT_TOKEN: TOKEN });
    await (await cluster.submit(dispatchProgram())).expectOptimum();
    for (const { stderr } of [await kill(worker), await kill(cluster.coordinator)]) expect(stderr).not.toContain(TOKEN);
  });

  test.skipIf(!OPENSSL).each([false, true])('speaks TLS (mutual: %s), on the page too', async (mutual) => {
    const folder = scratchFolder();
    const certify = (name, ...more) => {
      const [cert, key] = ['pem', 'key'].map((ending) => join(folder, `${name}.${ending}`));
      const common = ['req', '-x509', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-days', '2'];
      execFileSync(OPENSSL, [...common, '-subj', `/CN=${name}`, '-out', cert, '-keyout', key, ...more], {
        stdio: 'ignore',
      });
      return { cert, key };
    };
    const [authority, stranger] = [certify('authority'), certify('stranger')];
    const signed = ['-CA', authority.cert, '-CAkey', authority.key, '-addext', 'subjectAltName=IP:127.0.0.1'];
    const [server, client, ca] = [certify('server', ...signed), certify('client', ...signed), authority.cert];
    const tls = mutual ? { ca, ...client } : { ca };
    const flagsOf = (files) => Object.entries(files).flatMap(([part, file]) => [`--tls-${part}`, file]);
    const cluster = await TestCluster.start({
      flags: flagsOf(mutual ? { ca, ...server } : server),
      connection: { tls },
    });
    const worker = await cluster.startWorker('w0', {}, flagsOf(tls));
    await (await cluster.submit(dispatchProgram())).expectOptimum();
    for (const line of (await kill(worker)).stderr.trimEnd().split('\n')) expect(line).toMatch(/^\{/);

    if (!mutual) {
      const withSystem = async (file) =>
        (await cluster.spawn(['health', '--tls'], { SSL_CERT_FILE: file }).ended).status;
      expect(await Promise.all([withSystem(ca), withSystem(stranger.cert)])).toEqual([0, 1]);
    }

    const pageStatus = async (files) => {
      const keys = Object.fromEntries(Object.entries(files).map(([part, file]) => [part, readFileSync(file)]));
      return (await once(get(cluster.page, { ...keys, agent: false }), 'response'))[0].resume().statusCode;
    };
    expect(await pageStatus(tls)).toBe(200);
    const otherName = channelTo(cluster, { coordinator: cluster.address.replace('127.0.0.1', 'localhost'), tls });
    await expect(otherName.call('ListJobs', {})).rejects.toThrow('Cannot reach');
    if (mutual) await expect(pageStatus({ ca })).rejects.toThrow();
    for (const wrong of [undefined, { ca: stranger.cert }, ...(mutual ? [{ ca }, { ca, ...stranger }] : [])]) {
      await expect(channelTo(cluster, { tls: wrong }).call('ListJobs', {})).rejects.toThrow('Cannot reach');
    }
  });

  test('refuses malformed requests and programs, and goes on', async () => {
    const cluster = await TestCluster.start({ workers: 1, flags: ['--max-program-size', '1MB'] });
    const channel = channelTo(cluster);
    const refusal = (text) => ({ name: 'InputError', message: expect.stringContaining(text) });
    const good = { id: 'abc123', name: 'n', program: sha256(Buffer.from('junk')) };
    for (const bad of [
      { id: '../up' },
      { program: '../cluster.json' },
      { name: 'n'.repeat(201) },
      { priority: 101 },
      { options: { gap: NaN } },
    ]) {
      await expect(channel.call('Submit', { ...good, ...bad })).rejects.toMatchObject(refusal(Object.keys(bad)[0]));
    }
    await expect(channel.read('Download', { sha256: '../cluster.json' })).rejects.toMatchObject(refusal('sha256'));
    await expect(channel.read('ReadJobFile', { id: 'abc123', file: 'job.json' })).rejects.toMatchObject(
      refusal('file'),
    );
    const backwards = { sha256: good.program, ranges: Buffer.from(Int32Array.of(9, 1).buffer) };
    await expect(channel.read('DownloadRanges', backwards)).rejects.toMatchObject(refusal('rising order'));
    await expect(channel.upload(Buffer.alloc(3e6))).rejects.toMatchObject(refusal('up to 1 MiB'));
    expect(readdirSync(join(cluster.data, 'blobs'))).toEqual([]);

    const broken = dispatchProgram();
    broken.templates[0].matrix.indices[0] = 1e6;
    for (const [id, bytes, text] of [
      ['junk01', Buffer.from('junk'), 'damaged'],
      ['broken', pack(broken), 'Template 0'],
    ]) {
      await channel.upload(bytes);
      await channel.call('Submit', { ...good, id, program: sha256(bytes) });
      await expect(cluster.client.outcome(await cluster.client.watch(id))).rejects.toMatchObject(refusal(text));
    }
    await (await cluster.submit(dispatchProgram())).expectOptimum();
  });

  test('drops a worker whose answers are malformed, and uses none of them', async () => {
    const cluster = await TestCluster.start();
    const job = await cluster.submit(dispatchProgram());
    const answer = (block, slopes) => ({
      layout: Int32Array.of(block, 0, slopes.length, 1, -1, -1, -1),
      numbers: Float64Array.of(0, 0, 0, ...slopes, 0),
      bases: new Uint8Array(0),
    });
    const faults = [
      (block) => answer(block, [0, 0, NaN, 0, 0]),
      (block) => answer(block, [0]),
      () => answer(99, [0, 0, 0, 0, 0]),
    ];
    for (const fault of faults) {
      const call = channelTo(cluster).work();
      call.on('data', ({ batch }) => {
        if (batch)
          call.write(encodeReport({ kind: 'answers', id: batch.id, answers: fault(batch.blocks.readInt32LE()) }));
      });
      call.write({ hello: { name: 'faulty', threads: 1 } });
      expect((await once(call, 'error'))[0]).toMatchObject({ code: status.INVALID_ARGUMENT });
    }
    await cluster.startWorker('w0');
    await job.expectOptimum();
  });
});
