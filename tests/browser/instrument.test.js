import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch, listen, play } from '../support/browser.js';
import { between, component, frequency, peak, peakAbove } from '../support/measure.js';

let session;
beforeAll(async () => (session = await launch()));
afterAll(() => session?.close());

test('a typed piece sounds at its pitch, and a changed number carries the phase on', async () => {
  const page = await session.open();
  expect(await play(page, 'sine(441.3)*.2')).toMatchObject({ ok: true });
  const hear = await listen(page);
  await hear(0.8);
  expect(await play(page, 'sine(441.3)*.6')).toMatchObject({ ok: true });
  const { left, sr } = await hear(0.8);

  const [start, end] = [Math.round(0.3 * sr), left.length - Math.round(0.4 * sr)];
  const [before, after] = [start, end].map((from) => left.subarray(from, from + Math.round(0.4 * sr)));
  expect(frequency(before, sr)).toBeCloseTo(441.3, 1);
  expect([peak(before), peak(after)]).toEqual([expect.closeTo(0.2, 2), expect.closeTo(0.6, 2)]);
  const turned =
    component(after, 441.3, sr).phase - component(before, 441.3, sr).phase - (441.3 * (end - start)) / sr;
  expect(turned - Math.round(turned)).toBeCloseTo(0, 4);
  expect(peakAbove(between(left, 0.2, undefined, sr), 2000, sr)).toBeLessThan(-60);
  expect(page.errors).toEqual([]);
  await page.close();
});

test('a piece with types plays through esbuild', async () => {
  const page = await session.open();
  expect(await play(page, 'const f: number = 330;\nsine(f as number)*.3')).toMatchObject({ ok: true });
  const { left, sr } = await (await listen(page))(0.6);
  expect(frequency(between(left, 0.3, undefined, sr), sr)).toBeCloseTo(330, 1);
  await page.close();
});
