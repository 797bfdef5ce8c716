import { cpSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch, play } from '../support/browser.js';
import { ROOT, workspace } from '../support/cli.js';
import { meter, staticHost } from '../support/hosts.js';
import { clickPlay, heardPeak, openTab, reload, textOf } from '../support/page.js';

let session;
beforeAll(async () => (session = await launch()));
afterAll(() => session?.close());

const cached = (page) =>
  page.evaluate(async () => {
    const lists = await Promise.all(
      (await caches.keys()).map(async (name) => (await caches.open(name)).keys()),
    );
    return lists.map((requests) => requests.length);
  });

test('a first visit sounds on one click, with under 1 MB transferred', async () => {
  const wire = await meter(session.url);
  const page = await openTab(await session.browser.newContext(), wire.url);
  // The worst case: the service worker has had time to fetch all that it takes before the first sound.
  await page.evaluate(() => navigator.serviceWorker.ready);
  await clickPlay(page);
  expect(await heardPeak(page)).toBeGreaterThan(0.01);
  const bytes = wire.bytes();
  console.log(`${bytes} bytes were transferred by the first sound.`);
  expect(bytes).toBeGreaterThan(200_000);
  expect(bytes).toBeLessThan(1_000_000);
  expect(page.errors).toEqual([]);
  await page.context().close();
  wire.close();
});

test('even a visit too short for the large files leaves an editor that plays with no network', async () => {
  const wire = await meter(session.url);
  const page = await openTab(await session.browser.newContext(), wire.url);
  await page.evaluate(() => navigator.serviceWorker.ready);
  wire.close();
  await (await page.context().newCDPSession(page)).send('Network.clearBrowserCache');
  await reload(page);
  await clickPlay(page);
  expect(await heardPeak(page)).toBeGreaterThan(0.01);
  await page.context().close();
});

test('under a sub-path, one visit is enough for no network, and an update leaves a playing page alone', async () => {
  const site = workspace();
  cpSync(join(ROOT, 'dist/editor'), site.folder, { recursive: true });
  const files = readdirSync(site.folder, { recursive: true }).filter(
    (name) => /\.(?!gz$)\w+$/.test(name) && name !== 'service-worker.js',
  );
  const host = await staticHost(site.folder, '/deep/er/');
  const context = await session.browser.newContext();
  const requests = [];
  context.on('request', (request) => requests.push(request.url()));
  try {
    const page = await openTab(context, host.url);
    await play(page, 'sine(220)*.2');
    await expect.poll(() => cached(page)).toEqual([files.length]);
    const installability = await (await context.newCDPSession(page)).send('Page.getAppManifest');
    expect(installability).toMatchObject({ errors: [], url: `${host.url}manifest.webmanifest` });

    const change = (name, from, to) =>
      writeFileSync(join(site.folder, name), readFileSync(join(site.folder, name), 'utf8').replace(from, to));
    change('service-worker.js', /"id":"\w+"/, '"id":"next"');
    change('index.html', '<body', '<body data-next');
    await page.evaluate(async () => {
      window.unreloaded = true;
      const replaced = new Promise((resolve) => (navigator.serviceWorker.oncontrollerchange = resolve));
      await (await navigator.serviceWorker.ready).update();
      await replaced;
    });
    expect(await heardPeak(page)).toBeGreaterThan(0.01);
    expect(await page.evaluate(() => window.unreloaded)).toBe(true);

    host.close();
    await (await context.newCDPSession(page)).send('Network.clearBrowserCache');
    await reload(page);
    expect(await page.locator('body[data-next]').count()).toBe(1);
    expect(await textOf(page)).toBe('sine(220)*.2');
    expect(await play(page, 'const f: number = 330;\nsine(f)*.2')).toMatchObject({ ok: true });
    expect(await heardPeak(page)).toBeGreaterThan(0.01);
    await expect.poll(() => cached(page)).toEqual([files.length]);

    expect(host.strays).toEqual([]);
    expect(requests.filter((url) => /^http/.test(url) && !url.startsWith(host.url))).toEqual([]);
    expect(page.errors).toEqual([]);
  } finally {
    await context.close();
    host.close();
    site.remove();
  }
});
