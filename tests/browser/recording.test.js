import { afterAll, beforeAll, expect, test } from 'vitest';
import { makeLink } from '../../src/link/link.ts';
import { launch, play, type } from '../support/browser.js';
import { readWav, workspace } from '../support/cli.js';
import { frequency, peak, peakAbove } from '../support/measure.js';
import { downloadOf, heardPeak, notices, reload } from '../support/page.js';

let session;
beforeAll(async () => (session = await launch()));
afterAll(() => session?.close());

const STEREO = 'sine([441.3,660])*.3';

async function playing(page) {
  await play(page, STEREO);
  await heardPeak(page);
  return page;
}

function expectStereoTone(bytes, leastSeconds) {
  const { sr, bits, frames, channels } = readWav(bytes);
  expect([bits, bytes.length]).toEqual([24, 44 + frames * 6]);
  expect(frames / sr).toBeGreaterThan(leastSeconds);
  expect(channels.map((channel) => frequency(channel, sr))).toEqual([
    expect.closeTo(441.3, 1),
    expect.closeTo(660, 1),
  ]);
  expect(peak(channels[0])).toBeCloseTo(0.3, 2);
  // A block that was lost or doubled would be a click.
  expect(peakAbove(channels[0], 2000, sr)).toBeLessThan(-60);
}

const recordedFor = (page, time) =>
  page.getByText(new RegExp(`Recording 0:0[${time}-9]|Recording 0:[1-5]`)).waitFor();

test('the live output is recorded whole while the page is busy, and a cut-short recording is recovered', async () => {
  const page = await playing(await session.open());
  await page.keyboard.press('Alt+r');
  await recordedFor(page, 0);
  await page.evaluate(() => {
    for (const end = Date.now() + 700; Date.now() < end;);
  });
  await recordedFor(page, 1);
  const { name, bytes } = await downloadOf(page, () => page.keyboard.press('Alt+r'));
  expect(name).toMatch(/\.wav$/);
  expectStereoTone(bytes, 1);

  await page.keyboard.press('Alt+r');
  await recordedFor(page, 1);
  page.on('dialog', (dialog) => dialog.accept());
  await reload(page);
  await page.keyboard.press('Alt+p');
  const saves = page.getByRole('button', { name: /^Save .*\.wav$/ });
  await expect.poll(() => saves.count()).toBe(2);
  expectStereoTone((await downloadOf(page, () => saves.first().click())).bytes, 1);
  expect(page.errors).toEqual([]);
  await page.context().close();
});

test('a recording that fills the storage ends, says so, and is saved', async () => {
  const page = await playing(await session.open());
  const devtools = await page.context().newCDPSession(page);
  const { origin } = new URL(session.url);
  const { usage } = await devtools.send('Storage.getUsageAndQuota', { origin });
  await devtools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: usage + 500_000 });
  const { bytes } = await downloadOf(page, () => page.keyboard.press('Alt+r'));
  expect(await notices(page)).toContain('storage is full, so the recording ended');
  expectStereoTone(bytes, 0.3);
  expect(await heardPeak(page)).toBeGreaterThan(0.01);
  await page.context().close();
});

test('an offline render shows progress, is cancelled, and gives the samples of the command line', async () => {
  const link = makeLink({ text: 'noise().lpf(900)*.3', seed: 5 }, session.url);
  const page = await session.open(new URL(link).hash);
  await page.keyboard.press('Alt+e');
  const press = (name) => page.locator('dialog').getByRole('button', { name, exact: true }).click();
  await page.getByLabel('From (s)').fill('100000');
  await press('Render');
  await page.waitForFunction(() => document.querySelector('dialog progress').value > 1);
  await press('Cancel');
  await page.getByText('Cancelled.').waitFor();

  await page.getByLabel('From (s)').fill('0.5');
  await page.getByLabel('Length (s)').fill('1');
  const { bytes } = await downloadOf(page, () => press('Render'));
  const place = workspace();
  expect(place.run(['render', link, '-o', 'out.wav', '--seconds', '1.5']).status).toBe(0);
  expect(readWav(bytes).frames).toBe(48000);
  expect(peak(readWav(bytes).channels[0])).toBeGreaterThan(0.02);
  expect(bytes.subarray(44).equals(place.read('out.wav').subarray(44 + 24000 * 6))).toBe(true);
  place.remove();

  await type(page, 'f = 1;\nsinn(f)');
  await press('Render');
  await expect.poll(() => page.locator('dialog').innerText()).toContain('Line 2: ');
  await page.context().close();
});

test('a video clip holds the sound and a picture', async () => {
  const page = await playing(await session.open());
  await page.keyboard.press('Alt+v');
  await page.getByLabel('Length (s)').fill('2');
  await page.getByLabel('Shape').selectOption('Square');
  const { name, bytes } = await downloadOf(page, () => page.getByRole('button', { name: 'Film' }).click());
  expect(name).toMatch(/\.(mp4|webm)$/);

  const clip = await page.evaluate(async (base64) => {
    const blob = new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]);
    const sound = await new OfflineAudioContext(2, 1, 48000).decodeAudioData(await blob.arrayBuffer());
    const video = Object.assign(document.createElement('video'), {
      src: URL.createObjectURL(blob),
      muted: true,
    });
    await video.play();
    await new Promise((resolve) => video.requestVideoFrameCallback(resolve));
    const pen = new OffscreenCanvas(720, 720).getContext('2d');
    pen.drawImage(video, 0, 0);
    const inked = (y, height) => {
      const { data } = pen.getImageData(0, y, 720, height);
      return data.filter((green, i) => i % 4 === 1 && Math.abs(green - data[1]) > 60).length;
    };
    const middle = [...sound.getChannelData(0).subarray(24000, 48000)];
    return {
      size: [video.videoWidth, video.videoHeight],
      seconds: sound.duration,
      code: inked(0, 520),
      wave: inked(540, 180),
      middle,
    };
  }, bytes.toString('base64'));
  expect(clip.size).toEqual([720, 720]);
  expect(clip.seconds).toBeGreaterThan(1.2);
  expect(Math.abs(frequency(Float32Array.from(clip.middle)) - 441.3)).toBeLessThan(10);
  expect(Math.min(clip.code, clip.wave)).toBeGreaterThan(700);
  await page.context().close();
});
