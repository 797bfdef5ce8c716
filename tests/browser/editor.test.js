/** Playing and editing, judged by what the worklet puts out. */
import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { launch, listen, play, press, type } from '../support/browser.js';
import { component, frequency, peak, peakAbove } from '../support/measure.js';

let session, page;
beforeAll(async () => {
  session = await launch();
  page = await session.open();
  await page.evaluate(() => {
    window.evaluations = [];
    window.starling.on('evaluated', ({ cause }) => window.evaluations.push(cause));
  });
});
afterEach(() => expect(page.errors).toEqual([]));
afterAll(() => session?.close());

const text = () => page.evaluate(() => window.starling.text);
const texts = (selector) => page.locator(selector).allTextContents();
/** The causes of the evaluations since the last call. */
const evaluations = () => page.evaluate(() => window.evaluations.splice(0));

/** In one step, since a line's elements are remade whenever its marks change. */
const boxOf = (selector) =>
  page.evaluate((wanted) => document.querySelector(wanted).getBoundingClientRect().toJSON(), selector);

const cursorAt = (word) =>
  page.evaluate((wanted) => {
    const { view, text } = window.starling;
    view.dispatch({ selection: { anchor: text.indexOf(wanted) + 1 } });
    view.focus();
  }, word);

async function hear() {
  const { left, sr } = await (await listen(page))(0.2);
  return { left, sr };
}

async function pitch() {
  const { left, sr } = await hear();
  return frequency(left, sr);
}

/** Waits until the output holds these amplitudes at these frequencies. */
async function expectTones(wanted) {
  const heard = async () => {
    const { left, sr } = await hear();
    return Object.keys(wanted).map((hz) => component(left, Number(hz), sr).amplitude);
  };
  await expect.poll(heard).toEqual(Object.values(wanted).map((level) => expect.closeTo(level, 2)));
}

/** How many rows of a canvas have a pixel of strong colour. */
const paintedRows = (id) =>
  page.locator(id).evaluate((canvas) => {
    const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const rows = new Set();
    for (let i = 0; i < data.length; i += 4)
      if (data[i + 3] > 100 && Math.abs(data[i + 2] - data[i]) > 55) rows.add(Math.floor(i / 4 / width));
    return rows.size;
  });

test('the page opens on the first piece, and its buttons start and stop the sound and the pictures', async () => {
  const raga = readFileSync(new URL('../../snippets/raga.ts', import.meta.url), 'utf8');
  expect(await text()).toBe(raga);
  await expect
    .poll(() => texts('#count > span'))
    .toEqual([`${raga.trim().length}/280`, `${raga.split('\n')[1].length}/140 without comments`]);
  for (const id of ['#scope', '#spectrum']) expect(await paintedRows(id)).toBeLessThan(5);

  await page.getByRole('button', { name: 'Play', exact: true }).click();
  await expect.poll(async () => peak((await hear()).left)).toBeGreaterThan(0.05);
  for (const id of ['#scope', '#spectrum']) await expect.poll(() => paintedRows(id)).toBeGreaterThan(40);
  await expect
    .poll(() => page.locator('#status').innerText())
    .toMatch(/120 bpm\s+−\d+ dB\s+load \d+%\s+\d+ dropout/);

  await page.getByRole('button', { name: 'Stop', exact: true }).click();
  await expect.poll(async () => peak((await hear()).left)).toBe(0);
  expect(await texts('#beat')).toEqual(['stopped']);
});

test('an error is underlined and explained while the last good piece plays on', async () => {
  await play(page, 'sine(400)*.2');
  expect(await play(page, 'sine(400)*.2\nsinee(500)*.2')).toMatchObject({ ok: false });
  expect(await texts('.cm-lintRange-error')).toEqual(['sinee']);
  expect(await texts('.notice.error')).toEqual([expect.stringMatching(/^Line 2: .*id you mean sine\?/)]);
  await expect.poll(async () => (await texts('.mark-unplayed')).join('').trim()).toBe('sinee(500)*.2');
  await expectTones({ 400: 0.2 });

  await play(page, 'sine(400)*.2\nsine(500)*.2');
  await expect.poll(() => texts('.cm-lintRange-error, .notice.error, .mark-unplayed')).toEqual([]);
});

test('a fault and a runaway are named with their lines, and the limiter shows', async () => {
  await play(page, 'sine(400)*.2\nsqrt(-1-phasor(1)).lpf(300)');
  await expect.poll(() => texts('[data-key=fault]')).toEqual([expect.stringMatching(/^Line 2: .*NaN/)]);
  expect(await texts('.cm-lintRange-warning')).toEqual(['sqrt']);

  await play(page, 'sine(400)*2');
  await expect.poll(() => texts('#limiter')).toEqual([expect.stringMatching(/^limiter −[67]\.\d dB$/)]);
  await play(page, 'sine(400)*.2\nhowl: fb(y=>(y.delay(.01)*2+sine(100)).clip(-900,900))');
  await expect.poll(() => texts('#limiter')).toEqual(['runaway']);
  expect(await texts('[data-key=runaway]')).toEqual([expect.stringMatching(/^Line 2: howl/)]);
  await play(page, 'sine(400)*.2');
  await expect.poll(() => texts('#limiter, .notice.warning')).toEqual(['']);
});

test('what is kept and what is new are marked, also when one voice or all are restarted', async () => {
  const marksAfter = async (keys) => {
    await page.evaluate(() => {
      const marked = (kind) =>
        [...document.querySelectorAll(`.mark-${kind}`)].map((mark) => mark.textContent);
      const forget = window.starling.on('evaluated', () => {
        window.marks = {
          kept: marked('kept'),
          fresh: marked('fresh'),
          flashed: marked('evaluated').length > 0,
        };
        forget();
      });
    });
    await press(page, keys);
    return page.evaluate(() => window.marks);
  };
  await play(page, 'a: sine(400)*.1\nb: tri(600)*.1');
  await type(page, 'a: sine(400).lpf(900)*.1\nb: tri(600)*.1 // high');
  expect(await marksAfter('Alt+Enter')).toEqual({ kept: ['sine', 'tri'], fresh: ['lpf'], flashed: true });
  expect(await marksAfter('Control+Shift+Enter')).toMatchObject({ kept: ['sine', 'lpf'], fresh: ['tri'] });
  expect(await marksAfter('Alt+Shift+Enter')).toMatchObject({ kept: [], fresh: ['sine', 'lpf', 'tri'] });
  await expect.poll(() => texts('.mark-fresh, .mark-evaluated')).toEqual([]);
});

test('Shift-Enter plays one block while another is half-typed', async () => {
  await play(page, 'a: sine(400)*.1\n\nb: sine(600)*.1');
  await type(page, 'a: sine(450).lpf(\n\nb: sine(800)*.1');
  expect(await press(page, 'Shift+Enter')).toMatchObject({ ok: true });
  await expectTones({ 400: 0.1, 600: 0, 800: 0.1 });
  expect(await text()).toBe('a: sine(450).lpf(\n\nb: sine(800)*.1');
  await expect.poll(async () => (await texts('.mark-unplayed')).join('')).toBe('450.lpf(');
});

test('a slider moves the sound smoothly with no recompile, and the text holds its value', async () => {
  const { probes } = await play(page, 'sine(400)*slider(.1,0,.5)\n\nsine(600)*.1');
  await expectTones({ 400: 0.1 });
  await evaluations();
  const box = await boxOf('.slider');
  const record = await listen(page);
  await page.mouse.move(box.x + 0.2 * box.width, box.y + box.height / 2);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width + 20, box.y + box.height / 2, { steps: 6 });
  await page.mouse.up();
  expect(await evaluations()).toEqual([]);
  const { left, sr } = await record(0.2);
  expect(peakAbove(left, 2000, sr)).toBeLessThan(-60);
  expect(await text()).toContain('slider(.5,0,.5)');
  await expectTones({ 400: 0.5 });

  // The slider keeps the focus while the marks of an evaluation come and go.
  await press(page);
  await evaluations();
  await expect.poll(() => texts('.mark-kept')).toEqual([]);
  await page.keyboard.press('ArrowLeft');
  expect(await text()).toContain('slider(.495,0,.5)');
  const { uid } = probes.find(({ kernel }) => kernel === 'slider');
  await page.evaluate((slider) => window.starling.moveSlider(slider, 0.30004), uid);
  expect(await text()).toContain('slider(.3,0,.5)');
  await expectTones({ 400: 0.3 });
  expect(await evaluations()).toEqual([]);
  expect(await texts('.mark-unplayed')).toEqual([]);

  await cursorAt('600');
  await press(page, 'Shift+Enter');
  expect(await page.evaluate(() => window.starling.playing.text)).toContain('slider(.3,');

  // Evaluating puts a moved slider back where the text says.
  const played = await text();
  await page.evaluate((slider) => window.starling.moveSlider(slider, 0.05), uid);
  await play(page, played);
  await expectTones({ 400: 0.3 });
});

test('any number is nudged or dragged with one compile, and unfinished edits stay unplayed', async () => {
  await play(page, 'sine(400)*.2');
  await page.keyboard.insertText('\nsaw(');
  await evaluations();
  await cursorAt('400');
  for (let i = 0; i < 5; i++) await page.keyboard.press('Alt+Shift+ArrowUp');
  await page.keyboard.press('Alt+ArrowDown');
  await expect.poll(pitch).toBeCloseTo(449, 0);

  const box = await boxOf('.cm-content .tok-number');
  await page.keyboard.down('Alt');
  await page.mouse.move(box.x + 5, box.y + 5);
  await page.mouse.down();
  await page.mouse.move(box.x + 5 + 4 * 51, box.y + 5, { steps: 5 });
  await page.mouse.up();
  await page.keyboard.up('Alt');
  expect(await text()).toMatch(/^sine\(500\)\*\.2\nsaw\(/);
  await expect.poll(pitch).toBeCloseTo(500, 0);
  expect(await evaluations()).toEqual(['number']);
});

test('numbers move in a piece with types too', async () => {
  await play(page, 'const f: number = 1000;\nsine(f - 600) * slider(0.10, 0, 1)');
  await cursorAt('1000');
  await page.keyboard.press('Alt+Shift+ArrowUp');
  await cursorAt('0.10');
  await page.keyboard.press('Alt+Shift+ArrowUp');
  await expectTones({ 410: 0.2 });
});

test('a number that sizes something is nudged by evaluating again, and never starts a stopped piece', async () => {
  await play(page, 'sum(dup(2,i=>sine(400*(i+1))))*.1');
  await cursorAt('2,');
  await page.keyboard.press('Alt+ArrowUp');
  await expectTones({ 800: 0.1, 1200: 0.1 });
  expect(await texts('.notice.error')).toEqual([]);

  await page.keyboard.press('Control+.');
  await page.keyboard.press('Alt+ArrowUp');
  expect(await text()).toContain('dup(4,');
  await expect.poll(async () => peak((await hear()).left)).toBe(0);
});

test('voices have meters, mute and solo, which outlast an edit and a restart', async () => {
  await play(page, 'a: sine(400)*.2\nb: sine(600)*.02');
  const levels = () =>
    page
      .locator('.voice-meter')
      .evaluateAll((all) => all.map(({ style }) => style.getPropertyValue('--level')));
  // −14 and −34 dB on a meter of 54.
  await expect.poll(levels).toEqual(['74%', '37%']);
  await page.locator('[aria-label="Mute a"]').click();
  await expectTones({ 400: 0, 600: 0.02 });
  await play(page, 'c: tri(1000)*0\na: sine(400)*.3\nb: sine(600)*.1');
  await press(page, 'Alt+Shift+Enter');
  await expectTones({ 400: 0, 600: 0.1 });

  await cursorAt('400');
  await page.keyboard.press('Alt+m');
  await page.keyboard.press('Alt+s');
  await expectTones({ 400: 0.3, 600: 0 });
  await page.keyboard.press('Alt+o');
  await expectTones({ 400: 0.3, 600: 0.1 });
});

test('the pointer plays', async () => {
  await page.mouse.move(1280 / 2, (720 * 7) / 10);
  await play(page, 'sine(400+400*mouseX+1000*mouseY)*.2');
  await expect.poll(pitch).toBeCloseTo(900, 0);
  await page.mouse.move(1280 / 4, (720 * 9) / 10);
  await expect.poll(pitch).toBeCloseTo(600, 0);
});

test('help completes, explains, and plays an example without touching the text', async () => {
  await type(page, 'saw(55)');
  await page.keyboard.type('.ladd');
  await expect
    .poll(() => texts('.cm-tooltip-autocomplete [aria-selected]'))
    .toEqual([expect.stringMatching(/^ladder\(f/)]);
  await page.locator('.cm-tooltip-autocomplete [aria-selected]').click();
  await page.keyboard.type('(300');
  await expect.poll(() => texts('#hint')).toEqual([expect.stringMatching(/^ladder\(x, f.*Hz/)]);
  expect(await texts('#hint mark')).toEqual(['f']);

  await page.locator('.cm-content').getByText('saw').hover();
  await page.getByRole('button', { name: 'Play the example of saw' }).click();
  await expect.poll(() => page.evaluate(() => window.starling.playing.cause)).toBe('example');
  expect(await text()).toBe('saw(55).ladder(300)');

  await page.keyboard.press('F1');
  await page.getByRole('searchbox', { name: 'Search the units' }).fill('kuramoto');
  expect((await texts('.reference .signature'))[0]).toMatch(/^kuramoto\(/);
  // Keys work from inside a panel.
  expect(await press(page)).toMatchObject({ ok: true });
  await page.keyboard.press('Escape');
  expect(await page.locator('dialog').count()).toBe(0);
});

test('the gallery and the tutorial open their pieces and play them', async () => {
  await page.keyboard.press('Alt+g');
  await page.getByRole('button', { name: /^raga \d+ characters .*after Nathaniel Virgo/ }).click();
  await expect.poll(() => page.evaluate(() => window.starling.playing.text)).toContain('Virgo');
  await page.keyboard.press('Alt+j');
  await page.getByRole('button', { name: 'Play step 1' }).click();
  await expectTones({ 220: 0.2 });
  await page.keyboard.press('Control+z');
  expect(await text()).toBe('sine(220)*.2');
});

test('stage mode leaves the code over the scope and the spectrogram', async () => {
  const size = () =>
    page.locator('.cm-scroller').evaluate((code) => parseFloat(getComputedStyle(code).fontSize));
  const before = await size();
  await page.keyboard.press('Alt+f');
  expect(await size()).toBeGreaterThan(1.3 * before);
  for (const gone of ['#toolbar', '#count', 'dialog'])
    expect(await page.locator(gone).isVisible()).toBe(false);
  await expect.poll(() => paintedRows('#spectrogram')).toBeGreaterThan(0);
  await page.getByRole('button', { name: 'Leave stage' }).click();
  expect(await size()).toBe(before);
});
