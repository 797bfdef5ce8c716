/** Nothing stops the show: in the real page, the old piece plays on unbroken through every kind of bad piece. */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch, listen, play, press } from '../support/browser.js';
import { between, component, peak, peakAbove } from '../support/measure.js';

let session;
beforeAll(async () => (session = await launch()));
afterAll(() => session?.close());

const HZ = 441.3;

test('bad pieces are refused, and the next edit still finds the phase', async () => {
  const page = await session.open();
  await play(page, `sine(${HZ})*.2`);
  const hear = await listen(page);
  await hear(0.8);
  for (const [text, message] of [
    ['sine(1)\nfor(;;);', /endless loop/],
    ['sine(1)\nf=x=>f(x)+1;f(0)', /endless recursion/],
    // In large steps, so that it meets the limit of memory before that of time however busy the machine is.
    ['sine(1)\na=[];for(n=1;;n*=400)a.push(new Float64Array(n))', /MB while being evaluated/],
    ['sine(1);\n[].indexOf.call({length:2**53},1)', /endless loop/],
    ['sine(1)\nfetch("/")', /no page, network, storage/],
    ['sine(1)\nnoise().delay(1e5)', /more than 1024 MB/],
    [
      'sine(1)\nx=sine(dup(3000,1));for(i=0;i<4;i++)x=sinh(atan(x));mean(x)',
      /too heavy .* \d+% of real time/,
    ],
  ]) {
    const outcome = await play(page, text);
    expect(outcome.message).toMatch(message);
    expect(outcome.span.from).toBeGreaterThanOrEqual(8);
  }
  expect(await play(page, `sine(${HZ})*.4`)).toMatchObject({ ok: true, fresh: [] });
  const { left, sr } = await hear(0.6);

  const length = Math.round(0.3 * sr);
  const [start, end] = [length, left.length - length];
  const [before, after] = [start, end].map((from) => component(left.subarray(from, from + length), HZ, sr));
  const turned = after.phase - before.phase - (HZ * (end - start)) / sr;
  expect([after.amplitude, turned - Math.round(turned)]).toEqual([
    expect.closeTo(0.4, 3),
    expect.closeTo(0, 4),
  ]);
  expect(peakAbove(between(left, 0.2, undefined, sr), 2000, sr)).toBeLessThan(-60);
  await page.close();
});

test('stop and start do not click', async () => {
  const page = await session.open();
  const hear = await listen(page);
  await play(page, 'sine(220,.25)*.8');
  await hear(0.3);
  await page.keyboard.press('Control+.');
  const stopped = await hear(0.4);
  expect(peak(stopped.left.subarray(-1000))).toBe(0);
  await press(page);
  const { left, sr } = await hear(0.4);
  expect(peak(left.subarray(-1000))).toBeCloseTo(0.8, 2);
  expect(peakAbove(left, 2000, sr)).toBeLessThan(-60);
  await page.close();
});
