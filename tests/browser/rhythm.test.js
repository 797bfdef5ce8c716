import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch, listen, nextStatus, play } from '../support/browser.js';
import { peak, triggers } from '../support/measure.js';

let session;
beforeAll(async () => (session = await launch()));
afterAll(() => session?.close());

const lit = (page) => page.locator('.step-sounding').allTextContents();
const text = (page) => page.evaluate(() => window.starling.text);

test('the sounding steps light up in turn, follow typing, and go out on stop', async () => {
  const page = await session.open();
  const piece = "bpm(90);tri(pat('c3 [e3,g3] ~ a3:min'))*.1";
  expect(await play(page, piece)).toMatchObject({ ok: true });
  await page.keyboard.press('Control+Home');
  await page.keyboard.insertText('// not yet played\n');
  for (const step of [['c3'], ['e3', 'g3'], [], ['a3:min']])
    await expect.poll(() => lit(page), { interval: 20 }).toEqual(step);
  await play(page, "tri(pat('d3'))*.1");
  await expect.poll(() => lit(page)).toEqual(['d3']);
  await page.keyboard.press('Control+.');
  await expect.poll(() => lit(page)).toEqual([]);
  expect(page.errors).toEqual([]);
  await page.close();
});

test('a mistake in a pattern is marked at its character, and the beat plays on', async () => {
  const page = await session.open();
  await play(page, 'bpm(240);kick()');
  expect(await play(page, "bpm(240);kick(pat('x [x q]'))")).toMatchObject({
    ok: false,
    span: { from: 24, to: 25 },
  });
  expect(peak((await (await listen(page))(0.6)).left)).toBeGreaterThan(0.4);
  await page.close();
});

test('taps write the tempo into the text and play it, but not what is half typed', async () => {
  const page = await session.open();
  await play(page, 'beat(4)*.5');
  await page.keyboard.insertText('\nsine(');
  // The page's clock is set for each tap, so that a busy machine cannot change the tempo.
  for (const ms of [0, 400, 800, 1200]) {
    await page.evaluate((now) => void (performance.now = () => now), 1e6 + ms);
    await page.keyboard.press('Alt+t');
  }
  await page.evaluate(() => delete performance.now);
  expect(await text(page)).toBe('bpm(150);\nbeat(4)*.5\nsine(');
  await expect.poll(async () => (await nextStatus(page)).bpm).toBe(150);
  const { left, sr } = await (await listen(page))(0.6);
  const [first, second] = triggers(left.map((v) => v - 0.25));
  expect(Math.abs(second - first - sr / 10)).toBeLessThanOrEqual(1);
  expect(page.errors).toEqual([]);
  await page.close();
});
