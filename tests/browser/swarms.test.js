/** The pictures of swarms, fed by the real worklet. */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch, play } from '../support/browser.js';

let site, page;
beforeAll(async () => {
  site = await launch();
  page = await site.open();
});
afterAll(() => site.close());

const captions = () => page.locator('.swarm canvas').evaluateAll((all) => all.map((c) => c.ariaLabel));
const order = async () => Number(/R ([\d.]+)/.exec((await captions())[0])?.[1]);

/** For each picture, how many pixels have about the first swarm's colour, and a digest of them all. */
const ink = () =>
  page.locator('.swarm canvas').evaluateAll((all) =>
    all.map((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const hex = getComputedStyle(canvas).getPropertyValue('--accent').trim();
      const accent = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
      let [marked, digest] = [0, 0];
      for (let i = 0; i < data.length; i += 4) {
        marked += data[i + 3] > 100 && accent.every((part, c) => Math.abs(data[i + c] - part) < 12);
        digest = (digest * 31 + data[i + 3]) | 0;
      }
      return { marked, digest };
    }),
  );

test('the circle shows the R of the oscillators that are playing', async () => {
  // Two oscillators 4 Hz apart at k = 5 lock with R = cos(asin(.8)/2).
  await play(page, 'mean(kuramoto([220,224],5))*.1');
  await expect.poll(order).toBe(0.89);
  await play(page, 'mean(kuramoto([220,224],400))*.1');
  await expect.poll(order).toBe(1);
});

test('every kind of swarm has a picture that moves, named by its label', async () => {
  const outcome = await play(
    page,
    `flock: sine(boids(7)).sum()*.01
fireflies(dup(6,1)).sum()*.01
swarm(4,{to:[20,90,60]}).gate*.01
improvise().gate.sum()*.01
granulate(sine(300)*.1,{n:3}).sum()*.1`,
  );
  expect(outcome.ok).toBe(true);
  await expect
    .poll(captions)
    .toEqual([
      expect.stringMatching(/^flock: 7 around \d+ Hz$/),
      expect.stringMatching(/^fireflies: 6 phases, R /),
      'swarm: 4 particles',
      'improvise: 2 swarms of 5 particles',
      'granulate: 3 swarms of 3 particles',
    ]);
  const before = await ink();
  for (const { marked } of before) expect(marked).toBeGreaterThan(10);
  await expect
    .poll(async () => (await ink()).every(({ digest }, i) => digest !== before[i].digest))
    .toBe(true);
});

test('pictures follow edits, and leave with Alt-w, with their swarm and on stopping', async () => {
  const count = () => page.locator('.swarm').count();
  await play(page, 'sine(boids(5)).sum()*.01');
  await play(page, 'sine(boids(9)).sum()*.01');
  await expect.poll(captions).toEqual([expect.stringMatching(/^boids: 9 /)]);
  await page.keyboard.press('Alt+w');
  await expect.poll(count).toBe(0);
  await page.keyboard.press('Alt+w');
  await expect.poll(count).toBe(1);
  await play(page, 'sine(220)*.01');
  await expect.poll(count).toBe(0);
  await play(page, 'sine(boids(5)).sum()*.01');
  await expect.poll(count).toBe(1);
  await page.keyboard.press('Control+.');
  await page.waitForTimeout(300);
  expect(await count()).toBe(0);
  expect(page.errors).toEqual([]);
});
