import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { wavData, wavHeader } from '../../runtime/wav.ts';
import { makeLink, readLink } from '../../src/link/link.ts';
import { launch, listen, play, type } from '../support/browser.js';
import { serve, workspace } from '../support/cli.js';
import { between, component, frequency, peak } from '../support/measure.js';
import { clickPlay, heardPeak, listedPieces, notices, openTab, reload, textOf } from '../support/page.js';
import { mono } from '../support/render.js';

let session;
beforeAll(async () => (session = await launch()));
afterAll(() => session?.close());

const SHARED = { text: '// 椋鳥 <b>🐦</b>\nsine(rand(300,900))*.2', seed: 7 };

test('a link plays its seed on one click, is edited, reloaded and shared, and leaves own work alone', async () => {
  const page = await session.open('', { permissions: ['clipboard-read', 'clipboard-write'] });
  await type(page, 'saw(55)*.1 // mine');
  await page.goto('about:blank');
  await page.goto(`${makeLink(SHARED, `${session.url}?fbclid=1`)}).`);
  await expect.poll(() => textOf(page)).toBe(SHARED.text);

  await clickPlay(page);
  await heardPeak(page);
  const { left, sr } = await (await listen(page))(0.8);
  const [seeded, unseeded] = [await mono(SHARED.text, 0.5, { seed: 7 }), await mono(SHARED.text, 0.5)];
  expect(Math.abs(frequency(seeded) - frequency(unseeded))).toBeGreaterThan(5);
  expect(frequency(between(left, 0.3, undefined, sr), sr)).toBeCloseTo(frequency(seeded), 0);

  const edited = `${SHARED.text}*.5`;
  await type(page, edited);
  // The browser learns of the new address a moment after the page sets it.
  await expect.poll(() => page.url()).not.toContain('#');
  await reload(page);
  expect(await textOf(page)).toBe(edited);
  expect(await page.evaluate(() => window.starling.opened.from)).toBe('link');
  expect(await listedPieces(page)).toEqual([edited, 'saw(55)*.1 // mine']);

  await page.keyboard.press('Alt+l');
  await page.getByText('Copied.').waitFor();
  expect(readLink(await page.evaluate(() => navigator.clipboard.readText()))).toEqual({
    text: edited,
    seed: 7,
  });
  expect(page.errors).toEqual([]);
  await page.context().close();
});

test('a cut-off link says so, and one to another host opens when pasted', async () => {
  const link = makeLink(SHARED, 'https://example.org/elsewhere/');
  const page = await session.open(new URL(link).hash.slice(0, -5), { permissions: ['clipboard-write'] });
  expect(await notices(page)).toContain('cut off');
  await type(page, 'mine');
  await page.evaluate((text) => navigator.clipboard.writeText(text), link);
  await page.keyboard.press('Control+v');
  await expect.poll(() => textOf(page)).toBe(SHARED.text);
  await page.goto(makeLink({ text: 'sine(1)' }, session.url));
  await expect.poll(() => textOf(page)).toBe('sine(1)');
  expect(await listedPieces(page)).toEqual(['mine']);
  await page.context().close();
});

test('SuperCollider code leads to its equivalents', async () => {
  const page = await session.open();
  expect(await play(page, 'RLPF.ar(Saw.ar(55),800)')).toMatchObject({ ok: false });
  await page.getByRole('button', { name: 'Show the equivalents' }).click();
  const rows = page.locator('dialog table').first().locator('tr');
  await expect
    .poll(() => rows.allTextContents())
    .toEqual([expect.any(String), expect.stringContaining('saw('), expect.stringContaining('lpf(')]);
  await page.context().close();
});

test('`starling serve piece.ts` plays each save with its state kept, and with the samples beside it', async () => {
  const format = { sr: 48000, channels: 1, bits: 32 };
  const tone = Float32Array.from(
    { length: 480_000 },
    (_, i) => 0.3 * Math.sin((2 * Math.PI * 700 * i) / 48000),
  );
  const place = workspace({
    'piece.ts': 'sine(441.3)*.2',
    'tone.wav': Buffer.concat([wavHeader(format, tone.length), wavData(format, [tone], tone.length)]),
  });
  const file = join(place.folder, 'piece.ts');
  const server = await serve(['piece.ts'], { cwd: place.folder });
  const page = await openTab(await session.browser.newContext(), server.url);
  const save = async (text) => {
    writeFileSync(`${file}~`, text);
    renameSync(`${file}~`, file);
    await page.waitForFunction((saved) => window.starling.playing?.text === saved, text);
  };
  try {
    await expect.poll(() => textOf(page)).toBe(readFileSync(file, 'utf8'));
    await clickPlay(page);
    await heardPeak(page);
    const hear = await listen(page);
    await hear(0.4);
    await type(page, 'typed in the page');
    await save('sine(441.3)*.6');
    const { left, sr } = await hear(0.6);
    const [span, end] = [Math.round(0.3 * sr), left.length - Math.round(0.3 * sr)];
    const [before, after] = [left.subarray(0, span), left.subarray(end)];
    expect(peak(after)).toBeCloseTo(0.6, 2);
    const turned =
      component(after, 441.3, sr).phase - component(before, 441.3, sr).phase - (441.3 * end) / sr;
    expect(turned - Math.round(turned)).toBeCloseTo(0, 3);
    expect(await listedPieces(page)).toEqual(['typed in the page']);

    await save("sample('tone')");
    const sampled = await (await listen(page))(0.8);
    expect(frequency(between(sampled.left, 0.5, undefined, sr), sr)).toBeCloseTo(700, 0);
  } finally {
    await page.context().close();
    server.close();
    place.remove();
  }
});
