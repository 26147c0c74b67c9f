import { once } from 'node:events';
import { get } from 'node:http';
import { hostname } from 'node:os';
import { describe, expect, onTestFinished, test } from 'vitest';
import { StatusServer } from '../../services/coordinator/src/status-server.ts';
import { CHROMIUM, launchChromium } from '../support/chromium.ts';
import { dispatchProgram } from '../support/dispatch-program.ts';
import { kill, REDIS, TestCluster } from './test-cluster.ts';

describe.skipIf(!REDIS)('the status port', () => {
  test.skipIf(!CHROMIUM)('shows jobs, live bounds and workers in Chromium, and names as text', async () => {
    const token = 'token-of-this-test';
    const cluster = await TestCluster.start({ flags: ['--token', token], connection: { token } });
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ httpCredentials: { username: 'anyone', password: token } });
    const errors = [];
    page.on('console', (message) => errors.push(message.text())).on('pageerror', (error) => errors.push(error));
    page.setDefaultTimeout(120_000);
    await page.goto(cluster.page);
    await page.getByText('None yet').waitFor();

    const name = 'held <script>alert(1)</script> & "co"';
    const job = await cluster.submit(dispatchProgram({ name }));
    await page.getByText('No workers are connected').waitFor();
    await cluster.startWorker('<b>w</b>', { CENTRECUT_TOKEN: token });
    const shown = (value) => value.toLocaleString('en-GB', { maximumSignificantDigits: 7 });
    await job.underWay();
    await expect
      .poll(async () => (await page.innerText('#jobs')).includes(shown(job.iterations.at(-1).upper)), {
        timeout: 120_000,
      })
      .toBe(true);
    expect(await page.innerText('#jobs')).toContain(name);
    expect(await page.innerText('#workers')).toMatch(/<b>w<\/b>\s+1\s+\d+\s+\d+%/);
    cluster.release();
    await page.getByText('optimal').waitFor();
    expect(await page.innerText('#jobs')).toContain(shown((await job.outcome()).result.objective));
    expect(errors).toEqual([]);
    await kill(cluster.coordinator);
    await page.getByText('does not answer').waitFor();
  });

  test('serves metrics, changes nothing, and without a token answers only to localhost', async () => {
    const cluster = await TestCluster.start({ workers: 1 });
    const { result } = await (await cluster.submit(dispatchProgram())).outcome();
    const metrics = (await (await fetch(`${cluster.page}metrics`)).text()).split('\n');
    const expected = [
      'jobs{state="finished"} 1',
      'workers 1',
      `iterations_total ${result.iterations}`,
      `block_solves_total ${result.blockSolves}`,
    ];
    expect(metrics).toEqual(expect.arrayContaining(expected.map((line) => `centrecut_${line}`)));
    expect((await fetch(cluster.page, { method: 'POST' })).status).toBe(405);
    const [response] = await once(
      get(cluster.page, { headers: { host: 'elsewhere.invalid' }, agent: false }),
      'response',
    );
    expect(response.resume().statusCode).toBe(403);
  });
});

test.each([
  [
    '0.0.0.0',
    { localhost: 200, '192.0.2.7:50080': 200, coordinator: 200, [hostname()]: 200, 'elsewhere.invalid': 403 },
  ],
  ['127.0.0.1', { 'localhost:50080': 200, coordinator: 200, '192.0.2.7': 403, 'localhost.invalid': 403 }],
])('with no token, a page that is told to listen on %s answers only to its own names', async (host, expected) => {
  const server = new StatusServer({ list: () => [] }, { list: () => [] }, { hosts: ['coordinator'] });
  onTestFinished(() => server.close());
  // Whatever it is told, the test's port opens on loopback alone.
  const listen = server.server.listen.bind(server.server);
  server.server.listen = () => listen(0, '127.0.0.1');
  const page = (await server.listen({ host, port: 0 }, false)).replace(host, '127.0.0.1');
  for (const [name, status] of Object.entries(expected)) {
    const [response] = await once(get(page, { headers: { host: name }, agent: false }), 'response');
    expect(response.resume().statusCode, name).toBe(status);
  }
});
