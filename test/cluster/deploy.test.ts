// These lint the files, and run their commands as processes. slurm.test.ts has a real Slurm.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { freePort } from '../../packages/cli/src/cluster/local-redis.ts';
import { BIN, ROOT, startProcess } from '../support/centrecut.ts';
import { dispatchProgram } from '../support/dispatch-program.ts';
import { onPath, systemTool } from '../support/system-tools.ts';
import { expectOptimum, GAP, kill, REDIS, TestCluster } from './test-cluster.ts';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const compose = parse(read('docker-compose.yml').replace(/\$\{\w+:-(.*?)\}/g, '$1'), { merge: true }).services;
const manifests = parseAllDocuments(read('deploy/kubernetes.yaml')).map((document) => document.toJS());
const instructions = read('deploy/Dockerfile')
  .split('\n')
  .flatMap((line) => (/^[A-Z]/.test(line) ? [/^(\w+) (.*)/.exec(line).slice(1)] : []));
const entrypoint = JSON.parse(instructions.find(([kind]) => kind === 'ENTRYPOINT')[1]);
const COMPOSE = systemTool('compose');
const program = dispatchProgram({ blocks: 4 });

/** Starts Redis, the coordinator and a worker as described, with only addresses and folders changed, and solves. */
async function runContainers(containers, { app = ROOT, token = '' } = {}) {
  const cluster = new TestCluster();
  const ports = { 6379: await freePort(), 50051: await freePort(), 50080: await freePort() };
  const start = (name, command, env = {}) => {
    const volume = join(cluster.folder, name);
    mkdirSync(volume, { recursive: true });
    const here = (text) =>
      text
        .replace(/[\w.]+:(\d+)$/, (_, port) => `127.0.0.1:${ports[port]}`)
        .replace(/^\/data/, volume)
        .replace(/^\/app/, app);
    const [file, ...args] = command.map(here);
    const variables = Object.fromEntries(Object.entries(env).map(([key, value]) => [key, here(value ?? token)]));
    return cluster.track(startProcess(file, args, volume, variables));
  };
  await start('redis', [...containers.redis.command, '--bind', '127.0.0.1', '--port', String(ports[6379])]).until(
    /Ready to accept/,
  );
  const running = [];
  for (const [name, ready] of [
    ['coordinator', /Listening on/],
    ['worker', /Connected to/],
  ]) {
    const { command, env, checks } = containers[name];
    running.push(start(name, [...entrypoint, ...command], env));
    await running.at(-1).until(ready);
    for (const check of checks) expect((await start(name, check, env).ended).status).toBe(0);
  }
  const submit = [...entrypoint, 'submit', cluster.write(program), '--gap', String(GAP), '--json'];
  await expectOptimum(JSON.parse((await start('user', submit, containers.worker.env).ended).stdout), program);
  await running[0].until(/iteration 1, bounds/);
  for (const each of running.reverse()) expect((await kill(each, 'SIGTERM')).status).toBe(0);
}

function composeContainers() {
  const about = ({ command, environment, healthcheck }) => ({
    command,
    env: environment,
    checks: [healthcheck.test.slice(1)],
  });
  return Object.fromEntries(Object.entries(compose).map(([name, service]) => [name, about(service)]));
}

test('the Dockerfile passes its linter, and does not run as root', () => {
  const lint = execFileSync(join(ROOT, 'node_modules/.bin/dockerfile-utils'), ['lint', 'deploy/Dockerfile'], {
    cwd: ROOT,
  });
  expect(String(lint)).toBe('');
  expect(instructions.findLast(([kind]) => kind === 'USER')[1]).toMatch(/^[1-9]/);
});

test("the image's release of Node is one that a script runs the tests on", () => {
  const { scripts } = JSON.parse(read('package.json'));
  const majors = instructions.flatMap(([kind, text]) => (kind === 'FROM' ? /^node:(\d+)/.exec(text)[1] : []));
  expect(majors).not.toEqual([]);
  for (const major of majors) expect(scripts[`test:node${major}`]).toContain(`node@${major} `);
});

test.skipIf(!COMPOSE)('the compose file passes its linter, and publishes only the coordinator, on loopback', () => {
  execFileSync(COMPOSE, ['config', '-q'], { cwd: ROOT });
  const published = Object.entries(compose).flatMap(([name, { ports = [] }]) => ports.map((port) => `${name} ${port}`));
  expect(published).toEqual(['coordinator 127.0.0.1:50051:50051', 'coordinator 127.0.0.1:50080:50080']);
});

test("the manifests' selectors, ports and volumes fit together", () => {
  const [service, coordinator, worker] = manifests;
  for (const { spec } of [coordinator, worker])
    expect(spec.selector.matchLabels).toEqual(spec.template.metadata.labels);
  const { metadata, spec: pod } = coordinator.spec.template;
  expect(service.spec.selector).toEqual(metadata.labels);
  expect(pod.containers.flatMap(({ ports = [] }) => ports.map((port) => port.containerPort))).toEqual(
    service.spec.ports.map(({ port }) => port),
  );
  const mounts = pod.containers.flatMap(({ volumeMounts }) => volumeMounts.map(({ name }) => name));
  expect(new Set(mounts)).toEqual(new Set(coordinator.spec.volumeClaimTemplates.map((claim) => claim.metadata.name)));
  expect(worker.spec.template.spec.containers[0].env[0].value).toBe(
    `${service.metadata.name}:${service.spec.ports[0].port}`,
  );
});

describe.skipIf(!REDIS)('run as processes,', () => {
  test("the compose file's commands, environment and health checks solve a job", () =>
    runContainers(composeContainers()));

  test("the manifests' commands, environment and probes solve a job", async () => {
    const containers = manifests.flatMap(({ spec }) => spec.template?.spec.containers ?? []);
    const about = ({ command, args, env = [], startupProbe, livenessProbe, readinessProbe }) => ({
      command: command ?? args,
      env: Object.fromEntries(env.map(({ name, value }) => [name, value])),
      checks: [startupProbe, livenessProbe, readinessProbe].flatMap((probe) => (probe ? [probe.exec.command] : [])),
    });
    await runContainers(Object.fromEntries(containers.map((each) => [each.name, about(each)])), { token: 'secret' });
  });

  test('the Slurm script solves a job, with stand-ins for srun and scontrol', async () => {
    const cluster = new TestCluster();
    const standIns = {
      scontrol: 'echo 127.0.0.1; echo another-node',
      srun: 'while [ "$1" != centrecut ]; do shift; done; exec "$@" --threads 1',
      centrecut: `exec "${process.execPath}" "${BIN}" "$@"`,
    };
    for (const [name, script] of Object.entries(standIns))
      writeFileSync(join(cluster.folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    const script = join(ROOT, 'deploy/slurm.sbatch');
    if (onPath('shellcheck')) execFileSync('shellcheck', [script]);
    const slurm = {
      SLURM_JOB_ID: '12',
      SLURM_JOB_NODELIST: 'n[1-2]',
      PATH: cluster.folder + delimiter + process.env.PATH,
    };
    const env = { ...slurm, CENTRECUT_BIND: '127.0.0.1', CENTRECUT_PORT: String(await freePort()) };
    const args = [script, cluster.write(program), '--gap', String(GAP)];
    expect(await cluster.track(startProcess('bash', args, cluster.folder, env)).ended).toMatchObject({ status: 0 });
    await expectOptimum(
      JSON.parse(readFileSync(join(cluster.folder, 'centrecut-12/result/result.json'), 'utf8')),
      program,
    );
    expect(statSync(join(cluster.folder, 'centrecut-12/token')).mode & 0o077).toBe(0);
  });

  // It installs every dependency afresh.
  test.skipIf(!process.env.CENTRECUT_LONG_TESTS)(
    "the Dockerfile's steps give a folder that serves the compose file",
    async () => {
      const { folder } = new TestCluster();
      const context = read('.dockerignore')
        .split('\n')
        .flatMap((line) => (line.startsWith('!') ? [line.slice(1)] : []));
      const inside = (text) => text.replace(/(?<=^| )\/(src|app|data)/g, `${folder}/$1`);
      let cwd;
      for (const [kind, text] of instructions) {
        if (kind === 'WORKDIR') mkdirSync((cwd = inside(text)), { recursive: true });
        if (kind === 'RUN')
          execFileSync('sh', ['-c', inside(text).replace(/-o \d+ -g \d+/, '')], { cwd, stdio: 'pipe' });
        if (kind !== 'COPY') continue;
        const paths =
          text === '. .' ? [...context.map((name) => join(ROOT, name)), './'] : inside(text).split(' ').slice(1);
        const target = paths.pop();
        for (const path of paths) {
          const options = {
            recursive: true,
            verbatimSymlinks: true,
            filter: (from) => text !== '. .' || basename(from) !== 'node_modules',
          };
          cpSync(path, resolve(cwd, target, target.endsWith('/') ? basename(path) : ''), options);
        }
      }
      expect(existsSync(join(folder, 'app/node_modules/typescript'))).toBe(false);
      await runContainers(composeContainers(), { app: join(folder, 'app') });
    },
    1_800_000,
  );
});
