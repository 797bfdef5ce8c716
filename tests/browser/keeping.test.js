import { strToU8, unzipSync, zipSync } from 'fflate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { wavData, wavHeader } from '../../runtime/wav.ts';
import { launch, play, type } from '../support/browser.js';
import {
  downloadOf,
  heardPeak,
  listedPieces,
  notices,
  openTab,
  reload,
  textOf,
  upload,
} from '../support/page.js';

let session;
beforeAll(async () => (session = await launch()));
afterAll(() => session?.close());

async function name(page, title) {
  await page.keyboard.press('Alt+p');
  await page.getByLabel('Name of the open piece').fill(title);
  await page.keyboard.press('Enter');
  await page.keyboard.press('Escape');
}

test('typed text outlives a reload, a load and its tab, and an evaluation can be restored', async () => {
  const page = await session.open();
  await play(page, 'sine(220)*.1');
  await play(page, 'sinn(330)');
  await type(page, 'half typed(');
  await reload(page);
  expect(await textOf(page)).toBe('half typed(');

  await page.keyboard.press('Alt+h');
  await expect
    .poll(() => page.locator('dialog pre').allTextContents())
    .toEqual(['sinn(330)', 'sine(220)*.1']);
  expect(await page.locator('dialog li').first().innerText()).toContain('did not play');
  await page.getByRole('button', { name: 'Restore' }).last().click();
  expect(await textOf(page)).toBe('sine(220)*.1');
  await page.evaluate(() => window.starling.load({ text: 'saw(1)', from: 'gallery' }));
  await page.keyboard.press('Control+z');

  const context = page.context();
  await page.close();
  const later = await openTab(context, session.url);
  expect(await textOf(later)).toBe('half typed(');
  expect(await listedPieces(later)).toEqual(['half typed(']);
  await context.close();
});

test('two tabs on one piece never overwrite each other', async () => {
  const first = await session.open();
  await type(first, 'begun');
  await name(first, 'Set <i>one</i>');
  const second = await openTab(first.context(), session.url);
  expect(await textOf(second)).toBe('begun');
  await type(second, 'from the second');
  expect(await notices(second)).toContain('saved as a copy');
  await expect.poll(() => listedPieces(first)).toEqual(['from the second', 'begun']);
  await type(first, 'from the first');
  await type(second, 'from the second, again');
  for (const page of [first, second]) await reload(page);
  expect([await textOf(first), await textOf(second)]).toEqual(['from the first', 'from the second, again']);

  await first.keyboard.press('Alt+p');
  expect(await first.locator('dialog li strong').allTextContents()).toEqual([
    'Set <i>one</i> (copy)',
    'Set <i>one</i>',
  ]);
  await first.context().close();
});

test('a piece goes to a file and comes back from one, however it was saved', async () => {
  const page = await session.open();
  await type(page, 'sine(110) // é');
  await name(page, 'a/b: c');
  const file = await downloadOf(page, () => page.keyboard.press('Control+s'));
  expect([file.name, file.bytes.toString()]).toEqual(['a-b- c.ts', 'sine(110) // é']);

  await upload(page, 'Control+o', 'drone.ts', Buffer.from('\ufeff// “é”\r\nsaw(55)', 'utf16le'));
  await expect.poll(() => textOf(page)).toBe('// “é”\nsaw(55)');
  await upload(page, 'Control+o', 'drone.rtf', Buffer.from('{\\rtf1 saw(55)}'));
  await expect.poll(() => notices(page)).toContain('drone.rtf: This is a rich-text');
  expect(await listedPieces(page)).toEqual(['sine(110) // é']);
  await page.context().close();
});

const format = { sr: 48000, channels: 1, bits: 16 };
const wav = (level) => {
  const sound = Float32Array.from({ length: 48000 }, (_, i) => level * Math.sin(i / 10));
  return new Uint8Array([...wavHeader(format, sound.length), ...wavData(format, [sound], sound.length)]);
};

/** An export of version 1, which every later release must import. */
const EXPORT = {
  'starling.json': strToU8(`{"version":1,
    "pieces":[{"version":1,"id":"a","text":"sample('hum')","name":"Old","seed":3,"from":"own","time":1e12}],
    "history":[{"version":1,"id":"b","text":"sine(1","from":"own","time":1e12,"refusal":"Unexpected end."}],
    "settings":{"starling.view":"{\\"version\\":1,\\"theme\\":\\"light\\"}"}}`),
  'samples/hum.wav': wav(0.5),
};

test('everything is exported and imported, samples too, and an import overwrites nothing', async () => {
  const importing = async (page, bytes, expected) => {
    await upload(page, 'Alt+i', 'export.zip', Buffer.from(bytes));
    await expect.poll(() => notices(page)).toContain(expected);
  };
  const here = await session.open();
  await play(here, 'sine(220)*.1');
  await importing(here, zipSync(EXPORT), 'Imported 1 piece, 1 evaluation and 1 sample.');
  const { bytes } = await downloadOf(here, () => here.keyboard.press('Alt+x'));
  expect(unzipSync(bytes)['samples/hum.wav']).toEqual(wav(0.5));
  await here.context().close();

  const there = await session.open();
  await type(there, 'already here');
  await importing(there, bytes, 'Imported 2 pieces, 2 evaluations and 1 sample.');
  await importing(there, bytes, 'Imported 0 pieces, 0 evaluations and 0 samples.');
  await importing(there, zipSync({ ...EXPORT, 'samples/hum.wav': wav(0.1) }), 'this one is hum-2.wav');
  await importing(there, bytes.subarray(0, 500), 'damaged');
  await importing(there, zipSync({ 'starling.json': strToU8('{"version":2}') }), 'newer Starling');
  expect(await listedPieces(there)).toEqual(['already here', 'sine(220)*.1', "sample('hum')"]);
  expect(await there.evaluate(() => localStorage.getItem('starling.view'))).toContain('light');
  expect(await play(there, "sample('hum')")).toMatchObject({ ok: true });
  await there.context().close();
});

test('full storage is said plainly; the piece plays, and is saved once there is room', async () => {
  const page = await session.open();
  await page.evaluate(() => {
    for (let [size, n] = [2 ** 20, 0]; size >= 1; n++) {
      try {
        localStorage.setItem(n, 'x'.repeat(size));
      } catch {
        size /= 2;
      }
    }
  });
  expect(await play(page, 'sine(220)*.2')).toMatchObject({ ok: true });
  expect(await notices(page)).toContain('storage is full');
  expect(await heardPeak(page)).toBeGreaterThan(0.01);
  await page.keyboard.press('Alt+n');
  await page.evaluate(() => localStorage.clear());
  await type(page, 'second');
  expect(await notices(page)).not.toContain('storage is full');
  await reload(page);
  expect(await listedPieces(page)).toEqual(['second', 'sine(220)*.2']);
  await page.context().close();
});

test('blocked storage is said plainly, and the piece plays', async () => {
  const context = await session.browser.newContext();
  await context.addInitScript(() => {
    const get = () => {
      throw new DOMException('Access is denied for this document.', 'SecurityError');
    };
    for (const name of ['localStorage', 'sessionStorage', 'indexedDB', 'caches'])
      Object.defineProperty(window, name, { get });
  });
  const page = await openTab(context, session.url);
  expect(await play(page, 'sine(220)*.2')).toMatchObject({ ok: true });
  expect(await notices(page)).toContain('storage is blocked');
  expect(await heardPeak(page)).toBeGreaterThan(0.01);
  await page.keyboard.press('Alt+n');
  expect(await listedPieces(page)).toEqual(['sine(220)*.2']);
  expect(page.errors).toEqual([]);
  await context.close();
});
